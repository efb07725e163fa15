// Places a spherical bitrade's triangulation in the plane, with straight edges that do not cross.
// Deterministic and thread-safe.

#ifndef COMMON_DRAWING_LAYOUT_H_
#define COMMON_DRAWING_LAYOUT_H_

#include <array>
#include <complex>
#include <vector>

#include "common/bitrade/tau.h"

namespace bitrade::formats {

using Point = std::complex<double>;

struct Layout {
  // Numbered as by ToRings. The outer face belongs to the second half. It is an equilateral
  // triangle with a side from (0, 0) to (1, 0), and its third corner above that.
  std::vector<Point> vertices;
  // The row, column and symbol of each face of the first half, clockwise. Each edge is in one.
  std::vector<std::array<int, 3>> first_half;
  // No vertex is nearer than this to another, or to an edge that does not end at it.
  double clearance = 0;
};

// Requires a spherical bitrade.
Layout LayOut(const Tau& tau);

}  // namespace bitrade::formats

#endif  // COMMON_DRAWING_LAYOUT_H_
