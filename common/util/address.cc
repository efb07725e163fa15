#include "common/util/address.h"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"

namespace bitrade {
namespace {

constexpr int kMaxPort = 65535;

absl::Status NotAnAddress(const std::string& text, int min_port) {
  return absl::InvalidArgumentError(absl::StrCat("expected HOST:PORT with a port from ", min_port,
                                                 " to ", kMaxPort, ", not '", text, "'"));
}

bool IsNumber(const std::string& text) {
  return !text.empty() && std::ranges::all_of(text, absl::ascii_isdigit);
}

}  // namespace

absl::StatusOr<Address> ParseAddress(const std::string& text) {
  Address address{.host = text};
  std::string port = "0";
  if (IsNumber(text)) {
    port = text;
    address.host.clear();
  } else if (const size_t colon = text.rfind(':');
             colon != std::string::npos && !text.ends_with(']')) {
    port = text.substr(colon + 1);
    address.host.resize(colon);
  }
  const bool bracketed = address.host.starts_with('[') && address.host.ends_with(']');
  if (bracketed) address.host = address.host.substr(1, address.host.size() - 2);
  const auto fits = [bracketed](char c) {
    return absl::ascii_isalnum(c) || c == '.' || c == '-' || c == '_' || (bracketed && c == ':');
  };
  if (text.empty() || !std::ranges::all_of(address.host, fits) || !IsNumber(port) ||
      !absl::SimpleAtoi(port, &address.port) || address.port > kMaxPort) {
    return NotAnAddress(text, 0);
  }
  return address;
}

absl::StatusOr<Address> ParseFullAddress(const std::string& text) {
  auto address = ParseAddress(text);
  if (!address.ok() || address->host.empty() || address->port == 0) return NotAnAddress(text, 1);
  return address;
}

std::string ToString(const Address& address) {
  const bool ipv6 = address.host.find(':') != std::string::npos;
  return absl::StrCat(ipv6 ? "[" : "", address.host, ipv6 ? "]:" : ":", address.port);
}

bool IsWildcard(const Address& address) {
  return address.host == "0.0.0.0" || address.host == "::";
}

std::string ThisHost() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "localhost";
}

}  // namespace bitrade
