#include "common/formats/parser.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/strip.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

std::string Describe(const TauViolation& fault, const PermutationTriple& permutations,
                     std::span<const std::string> points) {
  if (fault.kind == TauViolation::Kind::kEmpty) return "the permutations move no point";
  const std::string& point = points[fault.point];
  if (fault.kind == TauViolation::Kind::kFixedPoint) {
    return absl::StrFormat("(T3) fails: tau%d fixes the point %s", fault.direction + 1, point);
  }
  if (fault.kind == TauViolation::Kind::kCyclesMeetTwice) {
    return absl::StrFormat("(T2) fails: the points %s and %s share a cycle of tau%d and of tau%d",
                           point, points[fault.other_point], fault.direction + 1,
                           fault.other_direction + 1);
  }
  const bool reversed = !FindViolation({permutations[2], permutations[1], permutations[0]});
  return absl::StrFormat(
      "(T1) fails: the product tau1 tau2 tau3 moves the point %s%s", point,
      reversed ? "; it is the identity from right to left, but products run from left to right"
               : "");
}

}  // namespace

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

absl::StatusOr<LabelledBitrade> FromPermutations(const PermutationTriple& permutations,
                                                 std::span<const std::string> points,
                                                 const std::string& place) {
  if (const auto fault = FindViolation(permutations)) {
    return absl::FailedPreconditionError(
        absl::StrCat(place, ": ", Describe(*fault, permutations, points)));
  }
  return Complete({ToBitrade(Tau(permutations)), {}, {}}, place);
}

}  // namespace bitrade::formats
