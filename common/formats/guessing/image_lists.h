// Reads a table as τ1, τ2 and τ3, each a list of images, as Sage prints permutations. Thread-safe.

#ifndef COMMON_FORMATS_GUESSING_IMAGE_LISTS_H_
#define COMMON_FORMATS_GUESSING_IMAGE_LISTS_H_

#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/guessing/written_table.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade::formats {

// A reading for each three rows. None unless every row is a permutation of four points or more,
// numbered from 0 or from 1.
std::vector<absl::StatusOr<LabelledBitrade>> ReadImageLists(const WrittenTable& table);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GUESSING_IMAGE_LISTS_H_
