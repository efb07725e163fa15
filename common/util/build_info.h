// Names this build. Thread-safe.

#ifndef COMMON_UTIL_BUILD_INFO_H_
#define COMMON_UTIL_BUILD_INFO_H_

#include <string>

namespace bitrade {

// The release and, if it was built from a checkout, the number of commits and the last one's hash:
// "1.1.0+412.g3f2a9c1d0b". Later builds sort later, for dpkg and for `sort -V`.
std::string BuildName();

}  // namespace bitrade

#endif  // COMMON_UTIL_BUILD_INFO_H_
