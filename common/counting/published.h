// Counts that others have published, for comparison with ours. The build keeps them out of reach of
// every search. Thread-safe.

#ifndef COMMON_COUNTING_PUBLISHED_H_
#define COMMON_COUNTING_PUBLISHED_H_

#include <cstdint>
#include <optional>

#include "common/counting/certify.h"
#include "common/search/tally.h"

namespace bitrade {

// Sizes 4 to 24, from Drápal, Hämäläinen and Rosendorf, arXiv:0907.1376.
std::optional<uint64_t> PublishedClasses(int size);

// Sizes 4 to 34, from the guide to plantri 5.5 by Brinkmann and McKay.
std::optional<uint64_t> PublishedSpecies(int size);
std::optional<uint64_t> PublishedFourConnectedSpecies(int size);

// The check "published counts": classes and species, at each size up to `max_size` that has them.
CheckResult CompareWithPublished(const Tally& tally, int max_size,
                                 Coverage coverage = Coverage::kComplete);

// The check "published 4-connected counts", for the matches of a run that has no other filter.
CheckResult CompareFourConnectedWithPublished(const Tally& matches, int max_size,
                                              Coverage coverage = Coverage::kComplete);

}  // namespace bitrade

#endif  // COMMON_COUNTING_PUBLISHED_H_
