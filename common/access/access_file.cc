#include "common/access/access_file.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/access/secret_file.h"
#include "common/util/text.h"

namespace bitrade {

absl::StatusOr<Access> ReadAccessFile(const std::string& path) {
  auto members = ReadSecretFile(path, "an access file");
  if (!members.ok()) return members.status();
  const auto lacks = [&path](const char* member) {
    return absl::InvalidArgumentError(absl::StrCat(
        path, " is not an access file: it has no valid \"", member, "\"; name another file"));
  };
  const auto address = ParseFullAddress((*members)["address"]);
  if (!address.ok()) return lacks("address");
  Access access{.address = *address,
                .token = (*members)["token"],
                .certificate = (*members)["certificate"],
                .complete = (*members)["complete"] == "true",
                .database = (*members)["database"]};
  if (!IsWellFormedToken(access.token)) return lacks("token");
  if ((*members)["plaintext"] == "true") {
    access.certificate.clear();
  } else if (!access.certificate.starts_with("-----BEGIN CERTIFICATE-----")) {
    return lacks("certificate");
  }
  return access;
}

absl::Status WriteAccessFile(const std::string& path, const Access& access) {
  JsonObject content;
  content.Text("address", ToString(access.address)).Text("token", access.token);
  if (access.certificate.empty()) {
    content.Boolean("plaintext", true);
  } else {
    content.Text("certificate", access.certificate).Text("tls_name", kTlsName);
  }
  content.Boolean("complete", access.complete);
  // A path need not be UTF-8, and the file must stay readable whatever it is.
  if (!access.database.empty() && IsUtf8(access.database))
    content.Text("database", access.database);
  return WriteSecretFile(path, content);
}

bool IsWellFormedToken(const std::string& token) {
  return !token.empty() && token.size() <= 256 && std::ranges::all_of(token, absl::ascii_isgraph);
}

}  // namespace bitrade
