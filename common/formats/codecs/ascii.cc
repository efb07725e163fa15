// plantri's text format: planar_code with letters for vertices and commas between them.

#include <algorithm>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/graphs/dual.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

using Halves = std::pair<absl::string_view, absl::string_view>;

Halves CountAndLists(absl::string_view line) {
  return absl::StrSplit(line, absl::MaxSplits(absl::ByAnyChar(" \t"), 1));
}

bool IsListByte(char byte) { return byte == ',' || static_cast<uint8_t>(byte) >= 'a'; }

}  // namespace

void RewriteAsAscii(size_t start, std::string& out) {
  const std::string count = std::to_string(static_cast<uint8_t>(out[start]));
  for (char& byte : std::span(out).subspan(start)) {
    byte = byte == 0 ? ',' : static_cast<char>(byte + ('a' - 1));
  }
  out[start] = ' ';
  out.back() = '\n';
  out.insert(start, count);
}

bool LooksLikeAscii(absl::string_view line) {
  const auto [count, lists] = CountAndLists(line);
  return ParseNumber(count) && std::all_of(lists.begin(), lists.end(), IsListByte) &&
         std::count(lists.begin(), lists.end(), ',') >= 3 && lists.find(',') >= 3;
}

Parsed ReadAscii(Input& input) {
  std::string line;
  if (!NextRecordLine(input, LooksLikeAscii, line)) return std::nullopt;
  const std::string place = LinePlace(input.line_number());
  const auto [count, lists] = CountAndLists(line);
  const int vertices = ParseNumber(count).value_or(0);
  if (vertices == 0 || vertices > kMaxAsciiVertices ||
      !std::all_of(lists.begin(), lists.end(), IsListByte)) {
    return SyntaxError(place, "expected a graph like \"6 bcde,aefc,...\", not " + Excerpt(line));
  }
  if (const auto found = std::count(lists.begin(), lists.end(), ',') + 1; found != vertices) {
    return SyntaxError(place, absl::StrCat(vertices, " vertices have ", found, " lists"));
  }
  Rings rings(1);
  for (const char byte : lists) {
    if (byte == ',') {
      rings.emplace_back();
    } else {
      rings.back().push_back(static_cast<uint8_t>(byte) - 'a');
    }
  }
  return FromPlaneGraph(rings, 1, place);
}

}  // namespace bitrade::formats
