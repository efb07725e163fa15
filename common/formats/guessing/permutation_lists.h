// Reads tables as τ1, τ2 and τ3, in the forms in which Sage prints permutations. Thread-safe.

#ifndef COMMON_FORMATS_GUESSING_PERMUTATION_LISTS_H_
#define COMMON_FORMATS_GUESSING_PERMUTATION_LISTS_H_

#include <array>
#include <optional>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/guessing/written_table.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade::formats {

// Takes each row as a list of images, and gives a reading for each three. None unless every row is
// a permutation of four points or more, numbered from 0 or from 1.
std::vector<absl::StatusOr<LabelledBitrade>> ReadImageLists(const WrittenTable& table);

// Takes each row as a cycle, on points from 1. Nothing unless that gives a bitrade.
std::optional<LabelledBitrade> ReadCycleLists(const std::array<const WrittenTable*, 3>& tables);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GUESSING_PERMUTATION_LISTS_H_
