// A block of rows as it stands in a file: usually one square of a bitrade. The readers of grid,
// sage and latex each find tables, and table_pairing.h makes bitrades of them. Plain values.

#ifndef COMMON_FORMATS_GUESSING_WRITTEN_TABLE_H_
#define COMMON_FORMATS_GUESSING_WRITTEN_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace bitrade::formats {

// A table is refused once it has more rows and filled cells than this. That leaves room for both
// squares of the largest bitrade, with labels.
inline constexpr size_t kMaxTableItems = 100000;

struct Cell {
  int column = 0;
  std::string text;
  // The characters of the line that it covers, if the row is spaced.
  int begin = 0;
  int end = 0;
};

struct Row {
  // Adds a field at the right, filled or not. Stops storing cells past kMaxTableItems.
  void Add(absl::string_view text, int begin = 0, int end = 0);

  int64_t line = 0;
  std::vector<Cell> cells;  // Only the filled ones.
  int width = 0;            // Counts empty fields too.
  int marks = 0;            // Fields that hold a mark for an empty cell.
  bool spaced = false;      // Spaces part its fields, so an empty one would not show.
  bool labelled = false;    // A colon or bar follows its first field.
};

struct WrittenTable {
  // Fails once the table is too large.
  absl::Status Add(Row row);

  std::vector<Row> rows;
  std::vector<Cell> heading;   // The words of a title just above it, which may name the columns.
  bool lists_entries = false;  // It is written as a set of tuples, so its rows may be entries.
  size_t items = 0;
};

// Splits a line at its tabs, semicolons, commas, bars or spaces. Double quotes work as in CSV.
Row SplitRow(absl::string_view line, int64_t line_number);

// The symbols of both squares, if `text` is like "0/4" or "0_4".
std::optional<std::pair<std::string, std::string>> SplitOverlay(absl::string_view text);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GUESSING_WRITTEN_TABLE_H_
