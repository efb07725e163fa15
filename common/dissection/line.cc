#include "common/dissection/line.h"

#include <cstddef>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

std::string Quoted(absl::string_view text) {
  constexpr size_t kLongest = 60;
  return absl::StrCat("'", Printable(std::string(text.substr(0, kLongest))),
                      text.size() > kLongest ? "...'" : "'");
}

}  // namespace

std::string DissectionLine(const Dissection& dissection) {
  std::string line = absl::StrCat("D", dissection.side);
  const char* separator = ":";
  for (const Piece& piece : dissection.pieces) {
    absl::StrAppend(&line, separator, piece.x, ",", piece.y, ",", piece.side);
    separator = "/";
  }
  return line;
}

bool StartsDissectionLine(std::string_view text) {
  const size_t end = text.find_first_not_of("0123456789", 1);
  return text.starts_with('D') && end > 1 && end < text.size() && text[end] == ':';
}

absl::StatusOr<Dissection> ReadDissectionLine(std::string_view line) {
  const absl::string_view text(line.data(), line.size());
  if (!StartsDissectionLine(line)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "a dissection starts with D, its side and a colon, as in D2:, but this is ", Quoted(text)));
  }
  const size_t colon = text.find(':');
  Dissection dissection;
  if (!absl::SimpleAtoi(text.substr(1, colon - 1), &dissection.side)) {
    return absl::InvalidArgumentError(absl::StrCat("the outer side ",
                                                   Quoted(text.substr(1, colon - 1)),
                                                   " is greater than ", kMaxDissectionSide));
  }
  for (const absl::string_view part : absl::StrSplit(text.substr(colon + 1), '/')) {
    const std::vector<absl::string_view> numbers = absl::StrSplit(part, absl::MaxSplits(',', 2));
    Piece& piece = dissection.pieces.emplace_back();
    if (numbers.size() != 3 || !absl::SimpleAtoi(numbers[0], &piece.x) ||
        !absl::SimpleAtoi(numbers[1], &piece.y) || !absl::SimpleAtoi(numbers[2], &piece.side)) {
      return absl::InvalidArgumentError(
          absl::StrCat("piece ", dissection.size(), " is ", Quoted(part),
                       ", but must be three integers x,y,side of at most ", kMaxDissectionSide));
    }
  }
  return dissection;
}

}  // namespace bitrade
