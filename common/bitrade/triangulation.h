// A spherical bitrade of searchable size, as a coloured triangulation of the sphere. A plain value
// that needs no allocation: it is what searches hand to filters and writers.

#ifndef COMMON_BITRADE_TRIANGULATION_H_
#define COMMON_BITRADE_TRIANGULATION_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace bitrade {

// The sizes that a search covers.
inline constexpr int kMinSize = 4;
inline constexpr int kMaxSize = 40;

// The vertices are the rows (colour 0), columns (colour 1) and symbols (colour 2), numbered
// together from 0 to size + 1 in any order. The triangles are the cells, numbered from 0 to 2 *
// size - 1: even ones in the first half of the bitrade, odd ones in the second. Later entries mean
// nothing.
struct Triangulation {
  using Table = std::array<std::array<uint8_t, size_t{2} * kMaxSize>, 3>;

  int triangles() const { return 2 * size; }
  int vertices() const { return size + 2; }

  int size = 0;
  // vertex[c][t] is the corner of triangle t that has colour c.
  Table vertex{};
  // across[c][t] is the triangle on the other side of the edge opposite that corner.
  Table across{};
};

}  // namespace bitrade

#endif  // COMMON_BITRADE_TRIANGULATION_H_
