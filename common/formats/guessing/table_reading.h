// Reads two tables as the two squares of a bitrade. Thread-safe.

#ifndef COMMON_FORMATS_GUESSING_TABLE_READING_H_
#define COMMON_FORMATS_GUESSING_TABLE_READING_H_

#include "absl/status/statusor.h"
#include "common/formats/guessing/written_table.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade::formats {

// Finds the labels of rows and columns, if there are any, and the mark for an empty cell. Where a
// layout has several readings it takes the one that is a bitrade, and refuses to choose between
// two that are. Errors are as for Reader::Next. Requires a row in each table.
absl::StatusOr<LabelledBitrade> ReadSquares(const WrittenTable& first, const WrittenTable& second);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GUESSING_TABLE_READING_H_
