// Finds the two squares of each bitrade in a stream of tables. Not thread-safe.

#ifndef COMMON_FORMATS_GUESSING_TABLE_PAIRING_H_
#define COMMON_FORMATS_GUESSING_TABLE_PAIRING_H_

#include <functional>
#include <optional>

#include "absl/status/statusor.h"
#include "common/formats/guessing/written_table.h"
#include "common/formats/parser.h"

namespace bitrade::formats {

// Gives the next table, which has at least one row, or nothing at the end.
using NextTable = absl::StatusOr<std::optional<WrittenTable>>;

// Two tables are usually one bitrade. One table may also hold both squares, side by side, one above
// the other or overlaid, and blank lines may have broken a square into several. Such a reading is
// taken only if the usual one fails and it gives a bitrade, which a wrong reading hardly can.
Parser PairTables(std::function<NextTable()> source);

// The same for a document, whose other tables are skipped, each with a note to `input`. Two tables
// with much the same contents are still taken for a faulty bitrade. If all are skipped, the error
// is that of the first, with the code InvalidArgument.
Parser PairTablesOfDocument(std::function<NextTable()> source, Input& input);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_GUESSING_TABLE_PAIRING_H_
