#include "common/formats/codecs.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "common/formats/text.h"

namespace bitrade::formats {

bool Squares::IsNumbered(int coordinate) const {
  if (labels == nullptr) return true;
  int number = 0;
  for (const std::string& label : (*labels)[coordinate]) {
    if (label != std::to_string(number++)) return false;
  }
  return true;
}

absl::Status SyntaxError(const std::string& place, const std::string& message) {
  return absl::InvalidArgumentError(absl::StrCat(place, ": ", message));
}

bool NextDataLine(Input& input, std::string& line) {
  while (input.NextLine(line)) {
    // Joining files leaves byte-order marks in the middle.
    const absl::string_view text = absl::StripPrefix(line, "\xef\xbb\xbf");
    line = std::string(absl::StripLeadingAsciiWhitespace(WithoutComment(text)));
    // A spreadsheet or jq quotes a record that holds commas.
    if (line.starts_with('"') && line.find('"', 1) == line.size() - 1) {
      line = std::string(absl::StripAsciiWhitespace(line.substr(1, line.size() - 2)));
    }
    if (line.find_first_not_of(",;\x1a") != std::string::npos) return true;
  }
  return false;
}

bool NextRecordLine(Input& input, bool (*fits)(absl::string_view), std::string& line) {
  const bool at_start = input.line_number() == 0;
  while (NextDataLine(input, line)) {
    if (!at_start || fits(line) || absl::ascii_isdigit(line.front())) return true;
  }
  return false;
}

}  // namespace bitrade::formats
