#include "common/access/access_file.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/access/secret_file.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade {

absl::StatusOr<Access> ReadAccessFile(const std::string& path) {
  ASSIGN_OR_RETURN(const SecretFile file, SecretFile::Read(path, "an access file"));
  const auto lacks = [&path](const char* member) {
    return absl::InvalidArgumentError(absl::StrCat(
        path, " is not an access file: it has no valid \"", member, "\"; name another file"));
  };
  const auto address = ParseFullAddress(file.Text("address"));
  if (!address.ok()) return lacks("address");
  Access access{.address = *address,
                .token = file.Text("token"),
                .certificate = file.Text("certificate"),
                .complete = file.Flag("complete"),
                .database = file.Text("database"),
                .waiting = file.Text("waiting")};
  for (const std::string& text : file.List("addresses")) {
    const auto other = ParseFullAddress(text);
    if (!other.ok()) return lacks("addresses");
    access.other_addresses.push_back(*other);
  }
  if (!IsWellFormedToken(access.token)) return lacks("token");
  if (file.Flag("plaintext")) {
    access.certificate.clear();
  } else if (!access.certificate.starts_with("-----BEGIN CERTIFICATE-----")) {
    return lacks("certificate");
  }
  return access;
}

absl::Status WriteAccessFile(const std::string& path, const Access& access) {
  SecretFile file;
  file.Set("address", ToString(access.address));
  std::vector<std::string> others;
  others.reserve(access.other_addresses.size());
  for (const Address& other : access.other_addresses) others.push_back(ToString(other));
  if (!others.empty()) file.Set("addresses", others);
  file.Set("token", access.token);
  if (access.certificate.empty()) {
    file.Set("plaintext", true);
  } else {
    file.Set("certificate", access.certificate);
    file.Set("tls_name", std::string(kTlsName));
  }
  file.Set("complete", access.complete);
  // A path need not be UTF-8, and the file must stay readable whatever it is.
  if (!access.database.empty() && IsUtf8(access.database)) file.Set("database", access.database);
  if (!access.waiting.empty()) file.Set("waiting", access.waiting);
  return file.Write(path);
}

bool IsWellFormedToken(const std::string& token) {
  return !token.empty() && token.size() <= 256 && std::ranges::all_of(token, absl::ascii_isgraph);
}

}  // namespace bitrade
