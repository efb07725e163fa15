#include "common/util/text.h"

#include <array>
#include <nlohmann/json.hpp>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"

namespace bitrade {

char32_t TakeCodePoint(absl::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < more) return kNotUtf8;
  char32_t code_point = lead & (0x3fU >> more);
  for (const char byte : text.substr(0, more)) {
    if ((byte & 0xc0) != 0x80) return kNotUtf8;
    code_point = code_point << 6 | (byte & 0x3f);
  }
  constexpr std::array<char32_t, 4> kLeast = {0, 0x80, 0x800, 0x10000};
  const bool surrogate = code_point >= 0xd800 && code_point <= 0xdfff;
  if (surrogate || code_point < kLeast[more] || code_point > 0x10ffff) return kNotUtf8;
  text.remove_prefix(more);
  return code_point;
}

void AppendCodePoint(char32_t code_point, std::string& out) {
  int more = code_point >= 0x10000 ? 3 : code_point >= 0x800 ? 2 : code_point >= 0x80 ? 1 : 0;
  constexpr std::array<char32_t, 4> kLead = {0, 0xc0, 0xe0, 0xf0};
  out += static_cast<char>(kLead[more] | code_point >> (6 * more));
  while (more-- > 0) out += static_cast<char>(0x80 | (code_point >> (6 * more) & 0x3f));
}

bool IsUtf8(std::string_view text) {
  for (absl::string_view rest(text.data(), text.size()); !rest.empty();) {
    if (TakeCodePoint(rest) == kNotUtf8) return false;
  }
  return true;
}

std::string Printable(std::string_view text) {
  std::string result;
  for (absl::string_view rest(text.data(), text.size()); !rest.empty();) {
    const char* start = rest.data();
    const uint32_t code_point = TakeCodePoint(rest);
    if (code_point < 0x20 || (code_point >= 0x7f && code_point < 0xa0)) {
      absl::StrAppendFormat(&result, "\\x%02x", code_point);
    } else {
      result.append(start, rest.data());
    }
  }
  return result;
}

std::string JsonString(std::string_view text) {
  using nlohmann::json;
  // Our formats write every control character by its number.
  return absl::StrReplaceAll(json(text).dump(-1, ' ', false, json::error_handler_t::replace),
                             {{R"(\\)", R"(\\)"},
                              {R"(\b)", R"(\u0008)"},
                              {R"(\t)", R"(\u0009)"},
                              {R"(\n)", R"(\u000a)"},
                              {R"(\f)", R"(\u000c)"},
                              {R"(\r)", R"(\u000d)"}});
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
