#include "common/util/text.h"

#include <array>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"

namespace bitrade {

std::string Printable(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    // UTF-8 writes the controls U+0080 to U+009F as 0xc2 and their own value.
    const bool high_control = byte == 0xc2 && i + 1 < text.size() &&
                              (static_cast<unsigned char>(text[i + 1]) & 0xe0U) == 0x80;
    if (high_control) byte = static_cast<unsigned char>(text[++i]);
    if (high_control || byte < 0x20 || byte == 0x7f) {
      absl::StrAppendFormat(&result, "\\x%02x", byte);
    } else {
      result += text[i];
    }
  }
  return result;
}

std::string JsonString(std::string_view text) {
  std::string result = "\"";
  for (const char character : text) {
    if (static_cast<unsigned char>(character) < 0x20) {
      absl::StrAppendFormat(&result, "\\u%04x", character);
      continue;
    }
    if (character == '"' || character == '\\') result += '\\';
    result += character;
  }
  return result + '"';
}

std::string Plural(uint64_t count, std::string_view noun) {
  return absl::StrCat(count, " ", std::string(noun), count == 1 ? "" : "s");
}

std::string Abbreviated(double value) {
  constexpr std::array kPrefixes = {"", "k", "M", "G", "T", "P", "E"};
  size_t prefix = 0;
  for (; value >= 999.5 && prefix + 1 < kPrefixes.size(); ++prefix) value /= 1000;
  return absl::StrFormat("%.3g%s", value, kPrefixes[prefix]);
}

}  // namespace bitrade
