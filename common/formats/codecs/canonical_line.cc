// The canonical form on one line: the size, the images of the points under τ1, and those under τ2,
// as in "4:2,1,4,3:3,4,1,2". People store and compare these, so the text of a class never changes.

#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/bitrade/canonical.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

// Nothing unless `list` is a permutation of 1..size.
std::optional<Permutation> ParseImages(absl::string_view list, size_t size) {
  Permutation images;
  std::vector<bool> taken(size);
  for (const absl::string_view word : absl::StrSplit(list, ',')) {
    const size_t point = ParseNumber(word).value_or(0);
    if (point == 0 || point > size || taken[point - 1]) return std::nullopt;
    taken[point - 1] = true;
    images.push_back(static_cast<int>(point) - 1);
  }
  return images.size() == size ? std::optional(images) : std::nullopt;
}

}  // namespace

std::string CanonicalText(const Tau& tau) {
  const Permutation label = CanonicalLabels(tau);
  Permutation point(label.size());
  for (int x = 0; x < tau.size(); ++x) point[label[x]] = x;
  std::string text;
  text.reserve(6 * label.size() + 4);
  AppendNumber(tau.size(), text);
  for (const int direction : {0, 1}) {
    char separator = ':';
    for (const int x : point) {
      text += std::exchange(separator, ',');
      AppendNumber(label[tau.Image(direction, x)] + 1, text);
    }
  }
  return text;
}

void AppendCanonical(const Tau& tau, std::string& out) {
  out += CanonicalText(tau);
  out += '\n';
}

bool LooksLikeCanonical(absl::string_view line) {
  const size_t colon = line.find(':');
  return colon < line.size() && ParseNumber(line.substr(0, colon)) &&
         line.find(',') < line.size() && line.find_first_not_of("0123456789,:") > line.size() &&
         line.substr(colon + 1, 2) == "2,";
}

absl::StatusOr<LabelledBitrade> FromCanonicalText(absl::string_view text,
                                                  const std::string& place) {
  const std::vector<absl::string_view> parts = absl::StrSplit(text, absl::MaxSplits(':', 2));
  const int size = ParseNumber(parts[0]).value_or(0);
  if (size > kMaxCells) return TooManyCells(place);
  if (size == 0 || parts.size() != 3) {
    return SyntaxError(place, "expected a form like \"4:2,1,4,3:3,4,1,2\", not " + Excerpt(text));
  }
  PermutationTriple permutations;
  for (const int direction : {0, 1}) {
    auto images = ParseImages(parts[direction + 1], size);
    if (!images) {
      return SyntaxError(
          place, absl::StrCat("list ", direction + 1, " is not a permutation of 1 to ", size));
    }
    permutations[direction] = *std::move(images);
  }
  permutations[2].resize(size);
  std::vector<std::string> points;
  for (int x = 0; x < size; ++x) {
    permutations[2][permutations[1][permutations[0][x]]] = x;
    points.push_back(std::to_string(x + 1));
  }
  return FromPermutations(permutations, points, place);
}

Parsed ReadCanonical(Input& input) {
  std::string line;
  if (!NextRecordLine(input, LooksLikeCanonical, line)) return std::nullopt;
  return FromCanonicalText(line, LinePlace(input.line_number()));
}

}  // namespace bitrade::formats
