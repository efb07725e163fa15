#include "cli/view/table.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/formats/text/latex_table.h"

namespace bitrade {
namespace {

std::vector<std::string> SpacedHeadings(const Table& table) {
  std::vector<std::string> headings = table.headings;
  for (std::string& heading : headings) std::ranges::replace(heading, '_', ' ');
  return headings;
}

size_t Characters(const std::string& utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xc0) != 0x80; });
}

void AppendCsvCell(std::string* out, std::string cell) {
  const bool is_number =
      cell.find_first_not_of("0123456789", cell.starts_with('-') ? 1 : 0) == std::string::npos;
  const size_t start = cell.find_first_not_of(' ');
  if (!is_number && start != std::string::npos && cell.find_first_of("=+-@") == start)
    cell.insert(0, "'");
  if (cell.find_first_of(",;\"") == std::string::npos) {
    *out += cell;
  } else {
    absl::StrAppend(out, "\"", absl::StrReplaceAll(cell, {{"\"", "\"\""}}), "\"");
  }
}

}  // namespace

std::string AsText(const Table& table) {
  std::vector<std::vector<std::string>> rows = table.rows;
  rows.insert(rows.begin(), SpacedHeadings(table));
  std::vector<size_t> widths(table.headings.size());
  for (const auto& row : rows) {
    for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], Characters(row[i]));
  }
  std::string text;
  for (auto& row : rows) {
    for (size_t i = 0; i < row.size() - (table.ends_in_text ? 1 : 0); ++i) {
      row[i].insert(i < table.text_columns ? row[i].size() : 0, widths[i] - Characters(row[i]),
                    ' ');
    }
    absl::StrAppend(&text, absl::StrJoin(row, "  "), "\n");
  }
  return text;
}

std::string AsCsv(const Table& table) {
  std::string text = absl::StrJoin(table.headings, ",") + "\n";
  for (const auto& row : table.rows)
    absl::StrAppend(&text, absl::StrJoin(row, ",", AppendCsvCell), "\n");
  return text;
}

std::string AsLatex(const Table& table, const std::vector<std::string>& notes) {
  return formats::LatexTable(SpacedHeadings(table), table.rows, notes);
}

}  // namespace bitrade
