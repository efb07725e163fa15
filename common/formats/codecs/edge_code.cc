// plantri's other binary format: the length of the body, then each vertex's edges clockwise, with
// the byte 255 between vertices. A body longer than 255 bytes has 0 for its length, then a byte
// that gives the widths of the real length and of an edge's number, then that length.

#include <algorithm>
#include <cstdint>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/graphs/dual.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

constexpr char kNextVertex = '\xff';
constexpr size_t kMaxShortBody = 255;
// Room for kMaxCells.
constexpr size_t kMaxBodyBytes = size_t{1} << 20;

void AppendBigEndian(size_t number, int width, std::string& out) {
  while (width-- > 0) out += static_cast<char>(number >> 8 * width);
}

// Removes up to `width` bytes.
size_t TakeBigEndian(size_t width, absl::string_view& bytes) {
  size_t number = 0;
  for (; width > 0 && !bytes.empty(); --width, bytes.remove_prefix(1)) {
    number = number << 8 | static_cast<uint8_t>(bytes[0]);
  }
  return number;
}

// The neighbours that the lists of edges give. Nothing unless each edge has two ends.
std::optional<Rings> ParseBody(absl::string_view body, size_t width) {
  std::vector<std::vector<size_t>> lists(1);
  absl::flat_hash_map<size_t, std::vector<int>> ends;
  while (!body.empty()) {
    if (body[0] == kNextVertex) {
      body.remove_prefix(1);
      lists.emplace_back();
    } else {
      lists.back().push_back(TakeBigEndian(width, body));
      ends[lists.back().back()].push_back(static_cast<int>(lists.size()) - 1);
    }
  }
  Rings rings(lists.size());
  for (int v = 0; v < std::ssize(lists); ++v) {
    for (const size_t edge : lists[v]) {
      const std::vector<int>& both = ends[edge];
      if (both.size() != 2) return std::nullopt;
      rings[v].push_back(both[0] + both[1] - v);
    }
  }
  return rings;
}

absl::StatusOr<Rings> TakeEdgeRings(Input& input, const std::string& place) {
  constexpr size_t kMaxWidth = 4;
  const absl::string_view head = input.Peek(2 + kMaxWidth);
  absl::string_view rest = head;
  size_t length = TakeBigEndian(1, rest);
  size_t width = 1;
  if (length == 0) {
    const size_t widths = TakeBigEndian(1, rest);
    width = widths % 16;
    if (width == 0 || std::max(width, widths / 16) > kMaxWidth) {
      return SyntaxError(place, "a graph of edge_code does not start here");
    }
    length = TakeBigEndian(widths / 16, rest);
  }
  if (length > kMaxBodyBytes) return TooManyCells(place);
  input.Skip(head.size() - rest.size());
  const absl::string_view body = input.Peek(length);
  if (body.size() < length || length == 0) return SyntaxError(place, "the graph is cut short");
  std::optional<Rings> rings = ParseBody(body, width);
  if (!rings) return SyntaxError(place, "an edge of the graph does not have two ends");
  input.Skip(length);
  return *std::move(rings);
}

}  // namespace

void AppendEdgeCode(const Rings& rings, std::string& out) {
  size_t darts = 0;
  for (const std::vector<int>& ring : rings) darts += ring.size();
  const int width = darts / 2 <= kMaxShortBody ? 1 : 2;
  const size_t length = darts * width + rings.size() - 1;
  if (length <= kMaxShortBody) {
    AppendBigEndian(length, 1, out);
  } else {
    constexpr int kLengthWidth = 3;
    AppendBigEndian(16 * kLengthWidth + width, 2, out);
    AppendBigEndian(length, kLengthWidth, out);
  }
  absl::flat_hash_map<std::pair<int, int>, size_t> numbers;
  numbers.reserve(darts / 2);
  for (int v = 0; v < std::ssize(rings); ++v) {
    if (v > 0) out += kNextVertex;
    for (const int w : rings[v]) {
      const auto edge = numbers.try_emplace({std::min(v, w), std::max(v, w)}, numbers.size()).first;
      AppendBigEndian(edge->second, width, out);
    }
  }
}

bool LooksLikeEdgeCode(absl::string_view head) {
  Input input{std::string(head)};
  const absl::StatusOr<Rings> rings = TakeEdgeRings(input, "");
  return rings.ok() && rings->size() >= 3;
}

Parsed ReadEdgeCode(Input& input) {
  // Joining files can leave a header between any two graphs.
  const std::string header(kEdgeCodeHeader);
  while (input.Peek(header.size()) == header) input.Skip(header.size());
  if (input.Peek(1).empty()) return std::nullopt;
  const std::string place = absl::StrCat("byte ", input.offset());
  ASSIGN_OR_RETURN(const Rings rings, TakeEdgeRings(input, place));
  return FromPlaneGraph(rings, 1, place);
}

}  // namespace bitrade::formats
