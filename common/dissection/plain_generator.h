// The dissections of a bitrade, straight from the definition and in exact fractions. It serves
// users' own bitrades, and is the reference for generator.h. Thread-safe.
//
// Choose an entry of either half as the outer triangle. Give each row, column and symbol a
// coordinate, so that the three sum to 1 at that entry and to 0 at the others of its half. The
// entries of the other half are then the pieces, and the sum at each is its signed side. A choice
// that gives some piece the side 0 is dropped, since a smaller bitrade gives what is left.

#ifndef COMMON_DISSECTION_PLAIN_GENERATOR_H_
#define COMMON_DISSECTION_PLAIN_GENERATOR_H_

#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/dissection/dissection.h"

namespace bitrade {

// The work grows as the cube of the size.
inline constexpr int kMaxDissectedSize = 200;

// The canonical form of every dissection that `tau` gives, once each and in increasing order. There
// may be none. InvalidArgument unless `tau` is spherical, of size at most kMaxDissectedSize, and
// gives no side above kMaxDissectionSide.
absl::StatusOr<std::vector<Dissection>> DissectionsOf(const Tau& tau);

// Likewise, but only those that source_rule.h credits to it.
absl::StatusOr<std::vector<Dissection>> DissectionsCreditedTo(const Tau& tau);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_PLAIN_GENERATOR_H_
