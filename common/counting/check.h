// What the checks of a tally have in common. Internal to this package. Thread-safe.

#ifndef COMMON_COUNTING_CHECK_H_
#define COMMON_COUNTING_CHECK_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "absl/numeric/int128.h"
#include "common/counting/certify.h"
#include "common/search/tally.h"

namespace bitrade::counting {

// What is wrong at one size, if anything.
using Fault = std::optional<std::string>;

// As in "50 classes, expected 51". `found` is wide so that no damaged tally can wrap round.
Fault Compare(absl::uint128 found, uint64_t expected, const char* unit, Coverage coverage);

// Applies `find_fault` at each size from kMinSize to `max_size`, with an empty census where the
// tally has none. If all pass, the detail is `success`.
CheckResult CheckEachSize(std::string name, const Tally& tally, int max_size,
                          const std::function<Fault(int size, const Census&)>& find_fault,
                          std::string success);

// Marks `size` as at fault in `result`.
void AddFault(int size, const std::string& fault, CheckResult& result);

// As in "every size to 24 agrees".
std::string Agreement(int max_size, Coverage coverage);

}  // namespace bitrade::counting

#endif  // COMMON_COUNTING_CHECK_H_
