// nauty's format: the number of vertices, then the upper triangle of the adjacency matrix, column
// by column, six bits to a character.

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/graphs/embedding.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

constexpr absl::string_view kHeader = ">>graph6<<";
constexpr char kZero = '?';
constexpr char kLongCount = '~';

size_t PairsBelow(size_t vertex) { return vertex * (vertex - 1) / 2; }
size_t MatrixBytes(size_t vertices) { return (PairsBelow(vertices) + 5) / 6; }

// Removes the number of vertices. Nothing unless all of `line` is in the format's alphabet.
std::optional<size_t> TakeCount(absl::string_view& line) {
  absl::ConsumePrefix(&line, kHeader);
  const auto in_alphabet = [](char c) { return c >= kZero && c <= kLongCount; };
  if (line.empty() || !std::all_of(line.begin(), line.end(), in_alphabet)) return std::nullopt;
  size_t digits = 1;
  if (line.front() == kLongCount) {
    line.remove_prefix(1);
    digits = 3;
  }
  if (line.size() < digits) return std::nullopt;
  size_t count = 0;
  for (const char digit : line.substr(0, digits)) count = count * 64 + (digit - kZero);
  line.remove_prefix(digits);
  return count;
}

}  // namespace

void AppendGraph6(const Squares& squares, std::string& out) {
  const auto [rows, columns, symbols] = squares.shape;
  const int vertices = rows + columns + symbols;
  if (vertices < kLongCount - kZero) {
    out += static_cast<char>(kZero + vertices);
  } else {
    out += kLongCount;
    for (const int shift : {12, 6, 0}) out += static_cast<char>(kZero + (vertices >> shift & 63));
  }

  // The first entry becomes vertices 0, 1 and 2, from which the reader recovers the class.
  const Entry first = squares.halves[0].front();
  const std::array<int, 3> base = {3, 2 + rows, 1 + rows + columns};
  const auto vertex = [&](const Entry& entry, int c) {
    return entry[c] == first[c] ? c : base[c] + entry[c] - (entry[c] > first[c] ? 1 : 0);
  };
  const size_t start = out.size();
  out.resize(start + MatrixBytes(vertices), kZero);
  char* matrix = &out[start];
  // Each edge lies in one triangle of the first half.
  for (const Entry& entry : squares.halves[0]) {
    const std::array<int, 3> corner = {vertex(entry, 0), vertex(entry, 1), vertex(entry, 2)};
    for (int c = 0; c < 3; ++c) {
      const auto [low, high] = std::minmax(corner[c], corner[NextDirection(c)]);
      const size_t bit = PairsBelow(high) + low;
      matrix[bit / 6] = static_cast<char>(matrix[bit / 6] + (32 >> bit % 6));
    }
  }
  out += '\n';
}

bool LooksLikeGraph6(absl::string_view line) {
  if (absl::StartsWith(line, kHeader)) return true;
  const auto vertices = TakeCount(line);
  // No title is so long, and the line may have been cut.
  constexpr size_t kLongLine = 1000;
  return vertices && *vertices >= 4 &&
         std::min(line.size(), kLongLine) == std::min(MatrixBytes(*vertices), kLongLine);
}

Parsed ReadGraph6(Input& input) {
  std::string line;
  do {
    if (!NextDataLine(input, line)) return std::nullopt;
  } while (line == kHeader);
  const std::string place = LinePlace(input.line_number());
  absl::string_view matrix = line;
  const std::optional<size_t> vertices = TakeCount(matrix);
  if (!vertices) return SyntaxError(place, "expected graph6, not " + Excerpt(line));
  if (*vertices > kMaxCells + 2) return TooManyCells(place);
  if (matrix.size() != MatrixBytes(*vertices)) {
    return SyntaxError(place, absl::StrCat(*vertices, " vertices need ", MatrixBytes(*vertices),
                                           " characters of edges, not ", matrix.size()));
  }

  Rings neighbours(*vertices);
  size_t edges = 0;
  size_t bit = 0;
  for (size_t high = 1; high < *vertices; ++high) {
    for (size_t low = 0; low < high; ++low, ++bit) {
      if (((matrix[bit / 6] - kZero) & 32 >> bit % 6) == 0) continue;
      if (++edges > 3 * *vertices) continue;  // A dense graph must not fill the memory.
      neighbours[low].push_back(static_cast<int>(high));
      neighbours[high].push_back(static_cast<int>(low));
    }
  }
  if (edges + 6 != 3 * *vertices) {
    return absl::FailedPreconditionError(
        absl::StrCat(place, ": the graph is not a plane triangulation: it has ", *vertices,
                     " vertices and ", edges, " edges"));
  }
  return FromRings(Embed(neighbours), 0, place);
}

}  // namespace bitrade::formats
