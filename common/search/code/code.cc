#include "common/search/code/code.h"

#include <bit>
#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/search/code/moves.h"
#include "common/search/code/orbits.h"

// The form is one byte for the size, then the least code of any flag as bits, lowest first, padded
// with zeros. An entry that names a triangle for the first time is the bit 1, since it can only be
// the next number; any other is the bit 0 and six bits. That makes size + 2 bytes.

namespace bitrade::species {
namespace {

constexpr int kNumberBits = 6;

constexpr size_t PackedBytes(int size) { return static_cast<size_t>(size) + 2; }

// The entries of a code, one by one.
using Entries = std::array<uint8_t, kMaxTriangles>;

Entries LeastEntries(const Triangulation& graph) {
  const Code code = CodeOf(graph, LeastOrbit(graph)[0]);
  Entries entries{};
  for (size_t i = 0; i < code.size(); ++i) {
    entries[2 * i] = code[i] >> 8;
    entries[2 * i + 1] = code[i] & 0xFF;
  }
  return entries;
}

std::string Pack(int size, const Entries& code) {
  // Without a branch, since whether an entry is new cannot be predicted.
  std::array<char, PackedBytes(kMaxSize) + 1> bytes{static_cast<char>(size)};
  size_t full = 1;
  unsigned pending = 0;  // The bits of a byte that is not yet full.
  unsigned bits = 0;
  for (int i = 0, seen = 1; i < 2 * size; ++i) {
    const int is_new = code[i] == seen ? 1 : 0;
    seen += is_new;
    pending |= (is_new | (code[i] << 1 & (is_new - 1))) << bits;
    bits += 1 + (kNumberBits & (is_new - 1));
    bytes[full] = static_cast<char>(pending);
    full += bits / 8;
    pending >>= bits & 8;
    bits %= 8;
  }
  bytes[full] = static_cast<char>(pending);
  return {bytes.data(), PackedBytes(size)};
}

// Nothing unless the bits spell a breadth-first numbering that reaches `size` triangles.
std::optional<Entries> Unpack(int size, const std::string& bytes) {
  size_t position = 8;
  const auto take = [&](int bits) {
    int value = 0;
    for (int i = 0; i < bits && position < 8 * bytes.size(); ++i, ++position) {
      value |= (static_cast<uint8_t>(bytes[position / 8]) >> position % 8 & 1) << i;
    }
    return value;
  };
  Entries code{};
  for (int i = 0, seen = 1; i < 2 * size; ++i) {
    if (i / 2 >= seen) return std::nullopt;
    code[i] = take(1) == 1 ? seen++ : take(kNumberBits);
    if (code[i] >= seen || seen > size) return std::nullopt;
  }
  return code;
}

// Nothing unless the code's two maps are permutations.
std::optional<Triangulation> Glue(int size, const Entries& code) {
  Triangulation graph;
  graph.size = size;
  for (int c = 0; c < 3; ++c) {
    uint64_t images = 0;
    for (int i = 0; i < size; ++i) {
      const int image = c == 0 ? i : code[2 * i + c - 1];
      images |= uint64_t{1} << image;
      graph.across[c][2 * i + 1] = 2 * image;
      graph.across[c][size_t{2} * image] = 2 * i + 1;
    }
    if (images != (uint64_t{1} << size) - 1) return std::nullopt;
  }
  return graph;
}

// Numbers the vertices, colour by colour, and returns how many there are.
int NumberVertices(Triangulation& graph) {
  int count = 0;
  for (int c = 0; c < 3; ++c) {
    std::array<bool, kMaxTriangles> done{};
    for (int start = 0; start < graph.triangles(); start += 2) {
      if (done[start]) continue;
      for (int t = start; !done[t];
           t = graph.across[t % 2 == 0 ? NextColour(c) : PreviousColour(c)][t]) {
        done[t] = true;
        graph.vertex[c][t] = count;
      }
      ++count;
    }
  }
  return count;
}

// Whether every vertex has at least four edges, all to different vertices.
bool IsSimple(const Triangulation& graph) {
  const Vertices vertices = DescribeVertices(graph);
  for (int v = 0; v < graph.vertices(); ++v) {
    const int half_degree = vertices.half_degree[v];
    if (half_degree < 2 || std::popcount(vertices.neighbours[v]) != 2 * half_degree) return false;
  }
  return true;
}

absl::Status NotASpecies(const char* why) {
  return absl::InvalidArgumentError(absl::StrCat("not the canonical form of a species: ", why));
}

}  // namespace

std::string Encode(const Triangulation& graph) { return Pack(graph.size, LeastEntries(graph)); }

Triangulation Representative(const Triangulation& graph) {
  Triangulation representative = Glue(graph.size, LeastEntries(graph)).value();
  NumberVertices(representative);
  return representative;
}

absl::StatusOr<Triangulation> Decode(const std::string& code) {
  const int size = code.empty() ? 0 : static_cast<uint8_t>(code[0]);
  if (size < kMinSize || size > kMaxSize) return NotASpecies("its size is out of range");
  if (code.size() != PackedBytes(size)) return NotASpecies("its length does not fit its size");
  const std::optional<Entries> entries = Unpack(size, code);
  std::optional<Triangulation> graph = entries ? Glue(size, *entries) : std::nullopt;
  if (!graph) return NotASpecies("its triangles do not fit together");
  if (NumberVertices(*graph) != graph->vertices()) return NotASpecies("it is not spherical");
  if (!IsSimple(*graph)) return NotASpecies("it is not a latin bitrade");
  if (Encode(*graph) != code) return NotASpecies("it is numbered in another way");
  return *graph;
}

SpeciesSummary Summarize(const Triangulation& graph) {
  return SummarizeOrbit(ShapeOf(graph), LeastOrbit(graph));
}

}  // namespace bitrade::species
