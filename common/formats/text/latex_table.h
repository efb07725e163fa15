// Sets a table of results in LaTeX, so that it fits the page and needs no package. Thread-safe.

#ifndef COMMON_FORMATS_TEXT_LATEX_TABLE_H_
#define COMMON_FORMATS_TEXT_LATEX_TABLE_H_

#include <string>
#include <vector>

namespace bitrade::formats {

// Headings and cells are LaTeX, aligned to the right; notes are plain text, and go below. A table
// too long for a page becomes several, each with the headings, between which a page can break. One
// too wide is set in smaller type.
std::string LatexTable(const std::vector<std::string>& headings,
                       const std::vector<std::vector<std::string>>& rows,
                       const std::vector<std::string>& notes);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_TEXT_LATEX_TABLE_H_
