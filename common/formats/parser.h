// What the readers of all formats share. A parser belongs to its Input; the rest is thread-safe.

#ifndef COMMON_FORMATS_PARSER_H_
#define COMMON_FORMATS_PARSER_H_

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/text/input.h"

namespace bitrade::formats {

// The next bitrade, or nothing at the end. Errors are as for Reader::Next.
using Parsed = absl::StatusOr<std::optional<LabelledBitrade>>;
using Parser = std::function<Parsed()>;

absl::Status SyntaxError(const std::string& place, const std::string& message);

// Takes the next line that is neither blank nor a comment, trimmed, and without quotes if they
// enclose all of it. False at the end.
bool NextDataLine(Input& input, std::string& line);
// The same, but at the start of the input it passes over titles: lines before one that `fits`.
bool NextRecordLine(Input& input, bool (*fits)(absl::string_view), std::string& line);

// `points` are the names of the points, for errors.
absl::StatusOr<LabelledBitrade> FromPermutations(const PermutationTriple& permutations,
                                                 std::span<const std::string> points,
                                                 const std::string& place);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_PARSER_H_
