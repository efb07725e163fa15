// Small tests and repairs of text that the formats share. Thread-safe.

#ifndef COMMON_FORMATS_TEXT_CHARACTERS_H_
#define COMMON_FORMATS_TEXT_CHARACTERS_H_

#include <optional>
#include <string>

#include "absl/strings/string_view.h"

namespace bitrade::formats {

// The number of characters.
int TextWidth(absl::string_view text);

// UTF-8 that XML can hold, without control characters.
bool IsPlainText(absl::string_view text);

// The start of `text` in quotes, fit for an error message.
std::string Excerpt(absl::string_view text);

// Replaces what word processors put for spaces, minus signs and table rules, and full-width forms,
// by plain ASCII, and drops invisible characters.
void Normalize(std::string& line);

// `line` without a comment or trailing spaces. A comment starts with a word that begins with # or
// //, or with a % that starts the line or stands alone. A Markdown fence counts as one.
absl::string_view WithoutComment(absl::string_view line);

// Nothing unless `text` is one to nine digits.
std::optional<int> ParseNumber(absl::string_view text);
void AppendNumber(int number, std::string& out);

// Whether `text` is one of the ways in which people write an empty cell.
bool IsEmptyMark(absl::string_view text);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_TEXT_CHARACTERS_H_
