// nauty's two formats, which give the number of vertices and then six bits to a character. graph6
// has the upper triangle of the adjacency matrix, column by column. sparse6 has pairs of a bit,
// which steps the current vertex on, and a vertex: a lower one to join it to, or a higher one to
// jump to.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/strip.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/graphs/dual.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

constexpr absl::string_view kGraph6Header = ">>graph6<<";
constexpr absl::string_view kSparse6Header = ">>sparse6<<";
constexpr char kZero = '?';
constexpr char kLongCount = '~';

size_t PairsBelow(size_t vertex) { return vertex * (vertex - 1) / 2; }
size_t MatrixBytes(size_t vertices) { return (PairsBelow(vertices) + 5) / 6; }

int CountVertices(const Squares& squares) { return SphericalSize(squares.shape) + 2; }
int CountVertices(const CubicRings& dual) { return static_cast<int>(dual.size()); }

// Calls visit(low, high) once for each edge.
template <typename Visit>
void ForEachEdge(const Squares& squares, Visit visit) {
  // The first entry becomes vertices 0, 1 and 2, from which the reader recovers the class.
  const Entry first = squares.halves[0].front();
  const std::array<int, 3> base = {3, 2 + squares.shape.rows,
                                   1 + squares.shape.rows + squares.shape.columns};
  const auto vertex = [&](const Entry& entry, int c) {
    return entry[c] == first[c] ? c : base[c] + entry[c] - (entry[c] > first[c] ? 1 : 0);
  };
  // Each edge lies in one triangle of the first half.
  for (const Entry& entry : squares.halves[0]) {
    const std::array<int, 3> corner = {vertex(entry, 0), vertex(entry, 1), vertex(entry, 2)};
    for (int c = 0; c < 3; ++c) {
      const auto [low, high] = std::minmax(corner[c], corner[NextDirection(c)]);
      visit(low, high);
    }
  }
}

template <typename Visit>
void ForEachEdge(const CubicRings& dual, Visit visit) {
  for (int high = 0; high < std::ssize(dual); ++high) {
    for (const int low : dual[high]) {
      if (low < high) visit(low, high);
    }
  }
}

void AppendCount(int vertices, std::string& out) {
  if (vertices < kLongCount - kZero) {
    out += static_cast<char>(kZero + vertices);
    return;
  }
  out += kLongCount;
  for (const int shift : {12, 6, 0}) out += static_cast<char>(kZero + (vertices >> shift & 63));
}

template <typename Graph>
void AppendMatrix(const Graph& graph, std::string& out) {
  AppendCount(CountVertices(graph), out);
  const size_t start = out.size();
  out.resize(start + MatrixBytes(CountVertices(graph)), kZero);
  ForEachEdge(graph, [matrix = &out[start]](int low, int high) {
    const size_t bit = PairsBelow(high) + low;
    matrix[bit / 6] = static_cast<char>(matrix[bit / 6] + (32 >> bit % 6));
  });
  out += '\n';
}

template <typename Graph>
void AppendEdgeList(const Graph& graph, std::string& out) {
  const size_t vertices = CountVertices(graph);
  out += ':';
  AppendCount(CountVertices(graph), out);
  // A set of bits for each vertex sorts the edges several times as fast as comparing them.
  const size_t words = (vertices + 63) / 64;
  std::vector<uint64_t> lower(vertices * words);
  ForEachEdge(graph, [&](size_t low, size_t high) {
    lower[high * words + low / 64] |= uint64_t{1} << low % 64;
  });

  const auto width = static_cast<int>(std::bit_width(vertices - 1));
  uint64_t bits = 0;
  int count = 0;
  const auto put = [&](bool steps, size_t vertex) {
    bits = (bits << 1 | (steps ? 1 : 0)) << width | vertex;
    for (count += width + 1; count >= 6; count -= 6) {
      out += static_cast<char>(kZero + (bits >> (count - 6) & 63));
    }
  };
  for (size_t high = 0, current = 0; high < vertices; ++high) {
    for (size_t word = 0; word < words; ++word) {
      for (uint64_t set = lower[high * words + word]; set != 0; set &= set - 1) {
        if (high > current + 1) put(true, current = high);
        put(std::exchange(current, high) != high, 64 * word + std::countr_zero(set));
      }
    }
  }
  if (count > 0) out += static_cast<char>(kZero + ((bits << (6 - count) | 63U >> count) & 63));
  out += '\n';
}

// Removes the number of vertices. Nothing unless all of `line` is in the formats' alphabet.
std::optional<size_t> TakeCount(absl::string_view& line) {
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

bool BitAt(absl::string_view text, size_t bit) {
  return ((text[bit / 6] - kZero) & 32 >> bit % 6) != 0;
}

// Takes the next line that holds more than `header`, and removes that.
bool NextGraphLine(Input& input, absl::string_view header, std::string& line) {
  do {
    if (!NextDataLine(input, line)) return false;
    if (absl::StartsWith(line, header)) line.erase(0, header.size());
  } while (line.empty());
  return true;
}

class GraphBuilder {
 public:
  explicit GraphBuilder(size_t vertices) : neighbours_(vertices) {}

  void AddEdge(size_t a, size_t b) {
    if (++edges_ > 3 * neighbours_.size()) return;  // A dense graph must not fill the memory.
    neighbours_[a].push_back(static_cast<int>(b));
    neighbours_[b].push_back(static_cast<int>(a));
  }

  Parsed Finish(const std::string& place) {
    for (std::vector<int>& list : neighbours_) std::ranges::sort(list);
    return FromAbstractGraph(neighbours_, edges_, place);
  }

 private:
  Rings neighbours_;
  size_t edges_ = 0;
};

}  // namespace

void AppendGraph6(const Squares& squares, std::string& out) { AppendMatrix(squares, out); }
void AppendGraph6(const CubicRings& dual, std::string& out) { AppendMatrix(dual, out); }
void AppendSparse6(const Squares& squares, std::string& out) { AppendEdgeList(squares, out); }
void AppendSparse6(const CubicRings& dual, std::string& out) { AppendEdgeList(dual, out); }

bool LooksLikeGraph6(absl::string_view line) {
  if (absl::StartsWith(line, kGraph6Header)) return true;
  const auto vertices = TakeCount(line);
  // No title is so long, and the line may have been cut.
  constexpr size_t kLongLine = 1000;
  return vertices && *vertices >= 4 &&
         std::min(line.size(), kLongLine) == std::min(MatrixBytes(*vertices), kLongLine);
}

bool LooksLikeSparse6(absl::string_view line) {
  return absl::StartsWith(line, kSparse6Header) ||
         (absl::ConsumePrefix(&line, ":") && TakeCount(line));
}

Parsed ReadGraph6(Input& input) {
  std::string line;
  if (!NextGraphLine(input, kGraph6Header, line)) return std::nullopt;
  const std::string place = LinePlace(input.line_number());
  absl::string_view matrix = line;
  const std::optional<size_t> vertices = TakeCount(matrix);
  if (!vertices) return SyntaxError(place, "expected graph6, not " + Excerpt(line));
  if (*vertices > kMaxGraph6Vertices) return TooManyCells(place);
  if (matrix.size() != MatrixBytes(*vertices)) {
    return SyntaxError(place, absl::StrCat(*vertices, " vertices need ", MatrixBytes(*vertices),
                                           " characters of edges, not ", matrix.size()));
  }
  GraphBuilder graph(*vertices);
  for (size_t high = 1, bit = 0; high < *vertices; ++high) {
    for (size_t low = 0; low < high; ++low, ++bit) {
      if (BitAt(matrix, bit)) graph.AddEdge(low, high);
    }
  }
  return graph.Finish(place);
}

Parsed ReadSparse6(Input& input) {
  std::string line;
  if (!NextGraphLine(input, kSparse6Header, line)) return std::nullopt;
  const std::string place = LinePlace(input.line_number());
  absl::string_view list = line;
  if (absl::StartsWith(list, ";")) {
    return SyntaxError(place, "this is incremental sparse6; pipe it through nauty's copyg -s");
  }
  const auto vertices = absl::ConsumePrefix(&list, ":") ? TakeCount(list) : std::nullopt;
  if (vertices.value_or(0) == 0)
    return SyntaxError(place, "expected sparse6, not " + Excerpt(line));
  if (*vertices > size_t{2} * kMaxCells) return TooManyCells(place);
  GraphBuilder graph(*vertices);
  const size_t width = std::bit_width(*vertices - 1);
  for (size_t bit = 0, current = 0; bit + width < 6 * list.size();) {
    current += BitAt(list, bit++) ? 1 : 0;
    size_t vertex = 0;
    for (size_t i = 0; i < width; ++i) vertex = 2 * vertex + (BitAt(list, bit++) ? 1 : 0);
    if (vertex > current) {
      current = vertex;
    } else if (current < *vertices) {
      graph.AddEdge(vertex, current);
    }
  }
  return graph.Finish(place);
}

}  // namespace bitrade::formats
