#include "common/dissection/geometry.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "absl/numeric/int128.h"
#include "absl/strings/str_format.h"

namespace bitrade {
namespace {

struct Point {
  // The three families of grid lines are those on which x, y or x + y is constant.
  int64_t Level(int family) const { return family == 0 ? x : family == 1 ? y : x + y; }
  // Orders the points of one such line.
  int64_t Along(int family) const { return family == 0 ? y : x; }

  int64_t x = 0;
  int64_t y = 0;

  friend auto operator<=>(const Point&, const Point&) = default;
};

std::array<Point, 3> Corners(const Piece& piece) {
  return {{{piece.x, piece.y}, {piece.x + piece.side, piece.y}, {piece.x, piece.y + piece.side}}};
}

// The least and greatest levels of a piece, in each family.
using Shadows = std::array<std::pair<int64_t, int64_t>, 3>;

Shadows ShadowsOf(const Piece& piece) {
  const auto [a, b, c] = Corners(piece);
  Shadows shadows;
  for (int family = 0; family < 3; ++family)
    shadows[family] = std::minmax({a.Level(family), b.Level(family), c.Level(family)});
  return shadows;
}

// Two convex polygons are apart exactly when the line of some edge divides them.
bool Overlap(const Shadows& a, const Shadows& b) {
  for (int family = 0; family < 3; ++family) {
    if (a[family].second <= b[family].first || b[family].second <= a[family].first) return false;
  }
  return true;
}

bool IsInside(const Piece& piece, int64_t side) {
  // This comes first so that the corners cannot overflow.
  for (const int64_t value : {piece.x, piece.y, piece.side}) {
    if (value < -side || value > side) return false;
  }
  return std::ranges::all_of(Corners(piece), [&](const Point& corner) {
    return corner.x >= 0 && corner.y >= 0 && corner.x + corner.y <= side;
  });
}

std::string Name(const Dissection& dissection, int index) {
  const Piece& piece = dissection.pieces[index];
  return absl::StrFormat("piece %d (%d,%d,%d)", index + 1, piece.x, piece.y, piece.side);
}

template <typename... Arguments>
absl::Status Fault(const absl::FormatSpec<Arguments...>& format, const Arguments&... arguments) {
  return absl::InvalidArgumentError(absl::StrFormat(format, arguments...));
}

}  // namespace

absl::Status CheckTiling(const Dissection& dissection) {
  const int64_t side = dissection.side;
  if (side < 1 || side > kMaxDissectionSide)
    return Fault("the outer side is %d, but must be from 1 to %d", side, kMaxDissectionSide);
  if (dissection.pieces.size() < 2 || dissection.pieces.size() > kMaxPieces) {
    return Fault("a dissection must have from 2 to %d pieces, but this has %d", kMaxPieces,
                 dissection.pieces.size());
  }

  std::vector<Shadows> earlier;
  absl::int128 uncovered = absl::int128(side) * side;  // In triangles of side 1.
  for (int i = 0; i < dissection.size(); ++i) {
    const Piece& piece = dissection.pieces[i];
    if (piece.side == 0) return Fault("%s has side 0", Name(dissection, i));
    if (!IsInside(piece, side))
      return Fault("%s reaches outside the triangle of side %d", Name(dissection, i), side);
    const Shadows shadows = ShadowsOf(piece);
    for (int j = 0; j < i; ++j) {
      if (Overlap(shadows, earlier[j]))
        return Fault("%s overlaps %s", Name(dissection, i), Name(dissection, j));
    }
    earlier.push_back(shadows);
    uncovered -= absl::int128(piece.side) * piece.side;
  }
  if (uncovered != 0) {
    return Fault("the pieces leave a gap of %d times the area of a triangle of side 1", uncovered);
  }
  return absl::OkStatus();
}

int CountSixWayPoints(const Dissection& dissection) {
  std::map<Point, int> pieces_at;
  int count = 0;
  for (const Piece& piece : dissection.pieces) {
    for (const Point& corner : Corners(piece)) {
      if (++pieces_at[corner] == 6) ++count;
    }
  }
  return count;
}

int CountBrokenLines(const Dissection& dissection) {
  // The edges on each line, which is named by its family and level.
  std::map<std::pair<int, int64_t>, std::vector<std::pair<int64_t, int64_t>>> lines;
  for (const Piece& piece : dissection.pieces) {
    const std::array<Point, 3> corners = Corners(piece);
    for (int i = 0; i < 3; ++i) {
      const Point& from = corners[i];
      const Point& to = corners[(i + 1) % 3];
      const int family = from.x == to.x ? 0 : from.y == to.y ? 1 : 2;
      lines[{family, from.Level(family)}].push_back(
          std::minmax({from.Along(family), to.Along(family)}));
    }
  }
  int count = 0;
  for (auto& [line, edges] : lines) {
    std::ranges::sort(edges);
    int64_t reach = edges.front().first;
    for (const auto& [start, end] : edges) {
      if (start > reach) {
        ++count;
        break;
      }
      reach = std::max(reach, end);
    }
  }
  return count;
}

ClassifiedDissection Classify(const Dissection& dissection) {
  return {.dissection = InLowestTerms(dissection),
          .separated = CountSixWayPoints(dissection) == 0 && CountBrokenLines(dissection) == 0,
          .perfect = IsPerfect(dissection)};
}

}  // namespace bitrade
