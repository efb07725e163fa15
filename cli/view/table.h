// Rows of text, and the ways to print them. Not thread-safe.

#ifndef CLI_VIEW_TABLE_H_
#define CLI_VIEW_TABLE_H_

#include <string>
#include <vector>

namespace bitrade {

struct Table {
  std::vector<std::string> headings;  // In the form "matching_classes".
  std::vector<std::vector<std::string>> rows;
  size_t text_columns = 0;    // So many at the left are text; the others are numbers.
  bool ends_in_text = false;  // The last column is text too.
};

// Aligned for a terminal.
std::string AsText(const Table& table);

// A cell that a spreadsheet would take for a formula gets an apostrophe before it.
std::string AsCsv(const Table& table);

// The cells must be LaTeX already.
std::string AsLatex(const Table& table, const std::vector<std::string>& notes);

}  // namespace bitrade

#endif  // CLI_VIEW_TABLE_H_
