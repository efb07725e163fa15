// What an engine can tell of a species for next to nothing, and the plain statement of each
// measure. Plain values, and thread-safe functions.

#ifndef COMMON_SEARCH_TRAITS_H_
#define COMMON_SEARCH_TRAITS_H_

#include <array>
#include <cstdint>

#include "common/bitrade/triangulation.h"
#include "common/search/tally.h"

namespace bitrade {

// The traits that are measured only on request.
struct Measures {
  bool any() const { return max_degree || degrees || separating_triangles; }

  bool max_degree = false;
  bool degrees = false;
  bool separating_triangles = false;  // Also gives four_connected.
};

// Entry h is the number of vertices of degree 2h.
using DegreeCounts = std::array<uint8_t, kMaxSize / 2 + 1>;

struct Traits {
  // The order of the triangulation's full automorphism group, reflections included.
  int symmetries() const { return 12 * summary.automorphisms / summary.classes; }
  bool four_connected() const { return separating_triangles == 0; }

  SpeciesSummary summary;
  bool chiral = true;  // No automorphism is a reflection.

  // Each is zero unless it was asked for.
  int max_degree = 0;
  DegreeCounts degrees{};
  int separating_triangles = 0;  // The cycles of three edges that are not faces.
};

// Each requires a spherical bitrade.
int MaxDegree(const Triangulation& graph);
DegreeCounts CountDegrees(const Triangulation& graph);
int CountSeparatingTriangles(const Triangulation& graph);
bool IsChiral(const Triangulation& graph);

// Requires the summary of `graph`, such as species::Summarize gives.
Traits TraitsOf(const Triangulation& graph, const SpeciesSummary& summary,
                const Measures& measures);

}  // namespace bitrade

#endif  // COMMON_SEARCH_TRAITS_H_
