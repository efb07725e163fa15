// Makes values and other people's text fit to show. Thread-safe.

#ifndef COMMON_UTIL_TEXT_H_
#define COMMON_UTIL_TEXT_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace bitrade {

// `text` with each control character written as \xNN, so that it stays on one line and cannot
// steer a terminal.
std::string Printable(std::string_view text);

bool IsUtf8(std::string_view text);

// `text`, which is UTF-8, as a JSON string with its quotes.
std::string JsonString(std::string_view text);

// As in "1 job" and "2 jobs".
std::string Plural(uint64_t count, std::string_view noun);

// Three significant digits, as in "512", "1.25k" or "24.9M".
std::string Abbreviated(double value);

}  // namespace bitrade

#endif  // COMMON_UTIL_TEXT_H_
