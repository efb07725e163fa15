// A run's secrets, and the key file in which its coordinator keeps them. Thread-safe.

#ifndef COORDINATOR_SERVICE_CREDENTIALS_H_
#define COORDINATOR_SERVICE_CREDENTIALS_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace bitrade {

// What a caller may do. Each role includes those before it.
enum class Role { kStranger, kWatcher, kMember };

struct Credentials {
  std::string token;
  std::string status_token;
  std::string certificate;  // PEM, self-signed, for the name kTlsName.
  std::string private_key;  // PEM.
};

absl::StatusOr<Credentials> MakeCredentials();

// Fails as SecretFile::Read does, or with InvalidArgument if the key is not the certificate's.
absl::StatusOr<Credentials> ReadKeyFile(const std::string& path);
absl::Status WriteKeyFile(const std::string& path, const Credentials& credentials);

// The role that the value of an "authorization" header proves. Its time reveals nothing of a token.
Role RoleOf(std::string_view authorization, const Credentials& credentials);

}  // namespace bitrade

#endif  // COORDINATOR_SERVICE_CREDENTIALS_H_
