// A valid bitrade with the names that its file gave to rows, columns and symbols. Plain values;
// every function is thread-safe.

#ifndef COMMON_FORMATS_LABELLED_BITRADE_H_
#define COMMON_FORMATS_LABELLED_BITRADE_H_

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/bitrade.h"

namespace bitrade {

// Readers refuse a bitrade with more cells, or with a longer label.
inline constexpr int kMaxCells = 10000;
inline constexpr int kMaxLabelBytes = 256;

// By coordinate, then by number.
using Labels = std::array<std::vector<std::string>, 3>;

struct LabelledBitrade {
  // Rows, columns and symbols are numbered from 0 without gaps. Each half is sorted.
  Bitrade bitrade;
  // UTF-8 without control characters.
  Labels labels;
  // For each half, the line of the file that holds each row. Empty unless read from squares.
  std::array<std::vector<int64_t>, 2> row_lines;
};

// Checks `draft` and puts it in the form above. Its numbers may have gaps, and a coordinate without
// labels is labelled by those numbers. Fails with FailedPrecondition, naming the broken condition
// and its cell, if it is not a bitrade; with ResourceExhausted above kMaxCells; and with
// InvalidArgument for a label that cannot be shown. `place`, such as "line 3", starts the message
// unless the row's own line is known.
absl::StatusOr<LabelledBitrade> Complete(LabelledBitrade draft, const std::string& place);

// The ResourceExhausted error for a bitrade above kMaxCells.
absl::Status TooManyCells(const std::string& place);

// "row", "column" or "symbol".
std::string CoordinateName(int coordinate);

// As in "line 3".
std::string LinePlace(int64_t line);

}  // namespace bitrade

#endif  // COMMON_FORMATS_LABELLED_BITRADE_H_
