// plantri's binary format: the number of vertices, then each one's neighbours clockwise, from 1,
// ended by 0.

#include <algorithm>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/graphs/dual.h"

namespace bitrade::formats {
namespace {

constexpr size_t kMaxVertices = kMaxSize + 2;

// Writes the rings of one colour's vertices, two neighbours at each step. Every colour takes `size`
// steps, however its degrees fall, so nothing need branch on the end of a ring.
template <int kColour>
class RingWriter {
 public:
  // `starts` has a triangle of the first half at each of the vertices, and one entry to spare.
  RingWriter(const uint8_t* starts, uint8_t* out) : start_(starts), triangle_(*starts), out_(out) {}

  void Step(const Triangulation& graph, const uint8_t* number) {
    constexpr int kNext = NextDirection(kColour);
    constexpr int kPrevious = PreviousDirection(kColour);
    out_[0] = number[graph.vertex[kNext][triangle_]];
    out_[1] = number[graph.vertex[kPrevious][triangle_]];
    const size_t next = graph.across[kPrevious][graph.across[kNext][triangle_]];
    const size_t closed = next == start_[0] ? 1 : 0;
    // As arithmetic, since a compiler would make a branch of a choice.
    triangle_ = next ^ ((next ^ start_[1]) & -closed);
    start_ += closed;
    out_ += 2 + closed;  // The output starts as zeros.
  }

 private:
  const uint8_t* start_;
  size_t triangle_;
  uint8_t* out_;
};

// Passes over a header, which joining files can leave between any two graphs.
void SkipHeaders(Input& input) {
  constexpr std::array<absl::string_view, 3> kHeaders = {">>planar_code<<", ">>planar_code le<<",
                                                         ">>planar_code be<<"};
  for (size_t i = 0; i < kHeaders.size();) {
    if (input.Peek(kHeaders[i].size()) == kHeaders[i]) {
      input.Skip(kHeaders[i].size());
      i = 0;
    } else {
      ++i;
    }
  }
}

template <typename AnyRings>
void AppendRings(const AnyRings& rings, std::string& out) {
  out += static_cast<char>(rings.size());
  for (const auto& ring : rings) {
    for (const int neighbour : ring) out += static_cast<char>(neighbour + 1);
    out += '\0';
  }
}

// Removes a record from `bytes`, which must not be empty. Nothing if it is cut short.
std::optional<Rings> TakeRings(absl::string_view& bytes) {
  Rings rings(static_cast<uint8_t>(bytes[0]));
  bytes.remove_prefix(1);
  for (std::vector<int>& ring : rings) {
    const size_t end = bytes.find('\0');
    if (end == absl::string_view::npos) return std::nullopt;
    for (const char byte : bytes.substr(0, end)) ring.push_back(static_cast<uint8_t>(byte) - 1);
    bytes.remove_prefix(end + 1);
  }
  return rings;
}

}  // namespace

// Listing spends much of its time here. The three colours are written side by side, so that their
// chains of dependent loads overlap.
void AppendPlanarCode(const Triangulation& graph, std::string& out) {
  const int size = graph.size;
  const int vertices = graph.vertices();
  std::array<uint16_t, kMaxVertices> corner{};  // A colour and a triangle at each vertex.
  for (int t = 0; t < 2 * size; t += 2) {
    corner[graph.vertex[0][t]] = t;
    corner[graph.vertex[1][t]] = t | 0x100;
    corner[graph.vertex[2][t]] = t | 0x200;
  }
  // Byte c of `next` is the next number for colour c: rows come first, then columns, then symbols.
  uint32_t counts = 0;
  for (int v = 0; v < vertices; ++v) counts += 1U << (corner[v] >> 8 << 3);
  const uint32_t firsts = counts * 0x010100 + 0x010101;
  std::array<uint8_t, kMaxVertices> number{};
  std::array<uint8_t, kMaxVertices + 2> starts{};
  uint32_t next = firsts;
  for (int v = 0; v < vertices; ++v) {
    const int shift = corner[v] >> 8 << 3;
    const auto given = static_cast<uint8_t>(next >> shift);
    number[v] = given;
    starts[given] = static_cast<uint8_t>(corner[v]);
    next += 1U << shift;
  }

  const size_t old_size = out.size();
  out.resize(old_size + 1 + vertices + 6 * static_cast<size_t>(size));
  auto* record = reinterpret_cast<uint8_t*>(out.data() + old_size);
  record[0] = vertices;
  const auto first = [firsts](int colour) { return (firsts >> 8 * colour) & 0xff; };
  RingWriter<0> rows(&starts[first(0)], record + first(0));
  RingWriter<1> columns(&starts[first(1)], record + first(1) + 2 * size);
  RingWriter<2> symbols(&starts[first(2)], record + first(2) + 4 * size);
  for (int step = 0; step < size; ++step) {
    rows.Step(graph, number.data());
    columns.Step(graph, number.data());
    symbols.Step(graph, number.data());
  }
}

void AppendPlanarCode(const Tau& tau, std::string& out) { AppendRings(ToRings(tau), out); }

void AppendPlanarCode(const CubicRings& dual, std::string& out) { AppendRings(dual, out); }

bool LooksLikePlanarCode(absl::string_view head) {
  const std::optional<Rings> rings = head.empty() ? std::nullopt : TakeRings(head);
  if (!rings || rings->size() < 3) return false;
  for (int v = 0; v < std::ssize(*rings); ++v) {
    const auto leads_back = [&](int w) {
      return w < std::ssize(*rings) && std::ranges::count((*rings)[w], v) > 0;
    };
    if ((*rings)[v].empty() || !std::ranges::all_of((*rings)[v], leads_back)) return false;
  }
  return true;
}

Parsed ReadPlanarCode(Input& input) {
  SkipHeaders(input);
  // Room for a simple graph of any density.
  const absl::string_view bytes = input.Peek(kMaxPlanarCodeVertices * kMaxPlanarCodeVertices + 1);
  if (bytes.empty()) return std::nullopt;
  const std::string place = absl::StrCat("byte ", input.offset());
  const int vertices = static_cast<uint8_t>(bytes[0]);
  if (vertices == 0) {
    return SyntaxError(place,
                       "a graph starts with 0; planar_code with two-byte entries is not read");
  }
  absl::string_view rest = bytes;
  const std::optional<Rings> rings = TakeRings(rest);
  if (!rings) {
    return SyntaxError(place, absl::StrCat("the graph of ", vertices, " vertices is cut short"));
  }
  input.Skip(bytes.size() - rest.size());
  return FromPlaneGraph(*rings, 1, place);
}

}  // namespace bitrade::formats
