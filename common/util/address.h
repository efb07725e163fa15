// Network addresses as people write them. Thread-safe.

#ifndef COMMON_UTIL_ADDRESS_H_
#define COMMON_UTIL_ADDRESS_H_

#include <string>

#include "absl/status/statusor.h"

namespace bitrade {

struct Address {
  std::string host;  // A name or a number, without brackets. May be empty.
  int port = 0;      // 0 if none was given.

  friend bool operator==(const Address&, const Address&) = default;
};

// Reads "HOST:PORT", "[IPV6]:PORT", "HOST", ":PORT" or "PORT". InvalidArgument for anything else.
absl::StatusOr<Address> ParseAddress(const std::string& text);

// The same, but both parts must be there: an address that one can connect to.
absl::StatusOr<Address> ParseFullAddress(const std::string& text);

std::string ToString(const Address& address);

// Whether the host is 0.0.0.0 or ::, which to a listener mean every address of this host.
bool IsWildcard(const Address& address);

std::string ThisHost();

}  // namespace bitrade

#endif  // COMMON_UTIL_ADDRESS_H_
