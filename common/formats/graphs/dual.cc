#include "common/formats/graphs/dual.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/graphs/cubic_embedding.h"

namespace bitrade::formats {
namespace {

// across(c, t) is as Triangulation::across[c][t].
template <typename Across>
CubicRings MakeDual(int triangles, Across across) {
  std::vector<int> number(triangles);
  std::iota(number.begin(), number.end(), 0);
  for (int wanted = 1; wanted <= 3; ++wanted) {
    const int neighbour = across((wanted + 1) % 3, 0);
    std::swap(number[neighbour], *std::find(number.begin(), number.end(), wanted));
  }
  CubicRings rings(triangles);
  for (int t = 0; t < triangles; ++t) {
    // The triangles of the second half, which are odd, turn the other way.
    rings[number[t]] = {number[across(kSymbol, t)], number[across(t % 2, t)],
                        number[across(1 - t % 2, t)]};
  }
  return rings;
}

// The tetrahedron is cubic too, but people who give it mean it as a triangulation.
bool IsCubic(const Rings& rings) {
  return rings.size() > 4 &&
         std::ranges::all_of(rings, [](const std::vector<int>& ring) { return ring.size() == 3; });
}

// Dart 3v + i leaves v along its edge i. Gives the reverse of each, or nothing unless the rings
// are those of a simple graph.
std::optional<std::vector<int>> ReverseDarts(const Rings& rings) {
  std::vector<int> reverse;
  for (int v = 0; v < std::ssize(rings); ++v) {
    for (const int w : rings[v]) {
      if (w < 0 || w >= std::ssize(rings) || w == v || std::ranges::count(rings[w], v) != 1) {
        return std::nullopt;
      }
      reverse.push_back(3 * w +
                        static_cast<int>(std::ranges::find(rings[w], v) - rings[w].begin()));
    }
  }
  return reverse;
}

// The faces beside each face, clockwise. Face 0 is on the left of dart 0, and starts across it.
Rings FaceRings(const std::vector<int>& reverse) {
  std::vector<int> face_on_right(reverse.size(), -1);
  Rings faces;
  const auto trace = [&](int dart) {
    if (face_on_right[dart] >= 0) return;
    std::vector<int>& beyond = faces.emplace_back();
    while (face_on_right[dart] < 0) {
      face_on_right[dart] = static_cast<int>(faces.size()) - 1;
      const int back = beyond.emplace_back(reverse[dart]);
      dart = back - back % 3 + PreviousDirection(back % 3);
    }
  };
  for (const int dart : reverse) trace(dart);
  for (std::vector<int>& ring : faces) {
    for (int& dart : ring) dart = face_on_right[dart];
  }
  return faces;
}

absl::Status Refusal(const std::string& place, const std::string& reason) {
  return absl::FailedPreconditionError(absl::StrCat(place, ": the graph is ", reason));
}

}  // namespace

CubicRings DualOf(const Triangulation& graph) {
  return MakeDual(graph.triangles(), [&graph](int c, int t) { return graph.across[c][t]; });
}

CubicRings DualOf(const Tau& tau) {
  // Triangles are numbered as by ToTriangulation.
  return MakeDual(2 * tau.size(), [&tau](int c, int t) {
    const int x = t / 2;
    if (t % 2 == 0) return 2 * std::array{tau.Preimage(1, x), tau.Image(0, x), x}[c] + 1;
    return 2 * std::array{tau.Image(1, x), tau.Preimage(0, x), x}[c];
  });
}

absl::StatusOr<LabelledBitrade> FromPlaneGraph(const Rings& rings, int first_vertex,
                                               const std::string& place) {
  if (!IsCubic(rings)) return FromRings(rings, first_vertex, place);
  const std::optional<std::vector<int>> reverse = ReverseDarts(rings);
  if (!reverse)
    return Refusal(place, "cubic, but has a loop, a double edge or an edge with one end");
  return FromRings(FaceRings(*reverse), first_vertex, place + ", in the dual of the cubic graph");
}

absl::StatusOr<LabelledBitrade> FromAbstractGraph(const Rings& neighbours, size_t edges,
                                                  const std::string& place) {
  for (int v = 0; v < std::ssize(neighbours); ++v) {
    const std::vector<int>& list = neighbours[v];
    if (std::ranges::adjacent_find(list) != list.end()) {
      return Refusal(place, absl::StrCat("not simple: vertex ", v, " has a loop or a double edge"));
    }
  }
  if (edges + 6 == 3 * neighbours.size()) return FromRings(Embed(neighbours), 0, place);
  if (!IsCubic(neighbours)) {
    return Refusal(place, absl::StrCat("not a plane triangulation: it has ", neighbours.size(),
                                       " vertices and ", edges, " edges"));
  }
  const std::optional<Rings> rings = EmbedCubic(neighbours);
  if (!rings) return Refusal(place, "cubic, but is not planar or not 2-connected");
  return FromPlaneGraph(*rings, 0, place);
}

}  // namespace bitrade::formats
