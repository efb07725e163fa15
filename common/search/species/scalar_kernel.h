// The portable kernel, which holds any node. See kernel.h.

#ifndef COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_
#define COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_

#include <array>
#include <cstdint>

#include "common/bitrade/triangulation.h"
#include "common/search/species/kernel.h"
#include "common/search/species/moves.h"

namespace bitrade::species {

// A triangle's place is its number.
struct ScalarState {
  static bool CanExpand(const Shape& /*shape*/) { return true; }
  static int TriangleAt(int place) { return place; }
  void Import(const Triangulation& source);
  void Export(Triangulation& target) const { target = graph; }
  int ColourAt(int place) const;

  Triangulation graph;
  std::array<uint64_t, kMaxVertices> neighbours;
  std::array<uint8_t, kMaxVertices> excess;
  std::array<uint8_t, kMaxVertices> colour;
  std::array<uint8_t, kMaxVertices> some_triangle;  // One of those around the vertex.
  uint64_t degree_four;                             // One bit for each vertex.
  Lineage lineage;
};

extern const Kernel<ScalarState> kScalarKernel;

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_SCALAR_KERNEL_H_
