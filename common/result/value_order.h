// The order in which a histogram's values are shown. Thread-safe.

#ifndef COMMON_RESULT_VALUE_ORDER_H_
#define COMMON_RESULT_VALUE_ORDER_H_

#include <string>

namespace bitrade {

// Text order, except that runs of digits compare as numbers, so that "2x4" is before "2x10".
// Negative numbers come first, the least of them first.
bool NaturallyBefore(const std::string& a, const std::string& b);

}  // namespace bitrade

#endif  // COMMON_RESULT_VALUE_ORDER_H_
