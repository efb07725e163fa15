// The access file: all that a client needs to find a coordinator, trust it and be let in.
// Thread-safe.

#ifndef COMMON_ACCESS_ACCESS_FILE_H_
#define COMMON_ACCESS_ACCESS_FILE_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/util/address.h"

namespace bitrade {

// The name in every coordinator's certificate. A client trusts that one certificate and checks this
// name, so the coordinator may move to any address.
inline constexpr const char* kTlsName = "bitrade";

struct Access {
  Address address;
  std::string token;
  std::string certificate;  // PEM. Empty for plain text, which the file must state outright.
  // Once the run is complete, so that clients know why nobody answers, and where the results are.
  bool complete = false;
  std::string database{};
  // The addresses of the coordinator's interfaces, for clients that `address` does not lead to it.
  std::vector<Address> other_addresses{};
  // Keeps changing while a coordinator is alive but cannot start yet, so that workers stay.
  std::string waiting{};

  friend bool operator==(const Access&, const Access&) = default;
};

// Fails as SecretFile::Read does.
absl::StatusOr<Access> ReadAccessFile(const std::string& path);

absl::Status WriteAccessFile(const std::string& path, const Access& access);

// Whether `token` is fit to send in a header.
bool IsWellFormedToken(const std::string& token);

}  // namespace bitrade

#endif  // COMMON_ACCESS_ACCESS_FILE_H_
