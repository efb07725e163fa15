// Checks a tally against the exact formulas. Thread-safe, and safe on any tally.

#ifndef COMMON_COUNTING_CERTIFY_H_
#define COMMON_COUNTING_CERTIFY_H_

#include <string>
#include <vector>

#include "common/search/tally.h"

namespace bitrade {

// A finished run must match each expected figure. An unfinished one must only not exceed it.
enum class Coverage { kComplete, kPartial };

struct CheckResult {
  bool passed() const { return sizes_at_fault.empty(); }

  // As in "class formula".
  std::string name;
  std::vector<int> sizes_at_fault;
  // One line: what was shown, or each size at fault with the figures found and expected.
  std::string detail;
};

// The results of "mass formula", "class formula" and "census", in that order. The last checks that
// the counts by shape, by automorphisms and of species fit the count of classes. Requires a
// `max_size` from kMinSize to kMaxSize.
std::vector<CheckResult> Certify(const Tally& tally, int max_size,
                                 Coverage coverage = Coverage::kComplete);

// The check "census" alone, which also holds of a search that leaves out some shapes.
CheckResult CheckCensus(const Tally& tally, int max_size, Coverage coverage);

}  // namespace bitrade

#endif  // COMMON_COUNTING_CERTIFY_H_
