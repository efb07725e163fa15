// Reads and writes UTF-8, and makes values and other people's text fit to show. Thread-safe.

#ifndef COMMON_UTIL_TEXT_H_
#define COMMON_UTIL_TEXT_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/string_view.h"

namespace bitrade {

// Removes the first character of `text`, which must not be empty, and returns its code point. For
// bytes that are not UTF-8 it removes one and returns kNotUtf8.
inline constexpr char32_t kNotUtf8 = 0xffffffff;
char32_t TakeCodePoint(absl::string_view& text);
void AppendCodePoint(char32_t code_point, std::string& out);

bool IsUtf8(std::string_view text);

// `text` with each control character written as \xNN, so that it stays on one line and cannot
// steer a terminal.
std::string Printable(std::string_view text);

// `text` as a JSON string with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string JsonString(std::string_view text);

// As in "1 job" and "2 jobs".
std::string Plural(uint64_t count, std::string_view noun);

// Three significant digits, as in "512", "1.25k" or "24.9M".
std::string Abbreviated(double value);

}  // namespace bitrade

#endif  // COMMON_UTIL_TEXT_H_
