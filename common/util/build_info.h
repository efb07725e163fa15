// Names this build. Thread-safe.

#ifndef COMMON_UTIL_BUILD_INFO_H_
#define COMMON_UTIL_BUILD_INFO_H_

#include <string>

namespace bitrade {

// The release and, if it was built from a checkout, the revision: "1.0.0+3f2a9c1d0b7e".
std::string BuildName();

}  // namespace bitrade

#endif  // COMMON_UTIL_BUILD_INFO_H_
