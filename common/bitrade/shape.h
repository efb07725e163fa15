// The numbers of rows, columns and symbols of a bitrade.

#ifndef COMMON_BITRADE_SHAPE_H_
#define COMMON_BITRADE_SHAPE_H_

#include <compare>
#include <string>

namespace bitrade {

// For a spherical bitrade of size n the three sum to n + 2.
struct Shape {
  int rows = 0;
  int columns = 0;
  int symbols = 0;

  friend auto operator<=>(const Shape&, const Shape&) = default;
};

// The size of any spherical bitrade with this shape.
inline int SphericalSize(const Shape& shape) {
  return shape.rows + shape.columns + shape.symbols - 2;
}

// As in "3,3,4".
inline std::string ToString(const Shape& shape) {
  return std::to_string(shape.rows) + ',' + std::to_string(shape.columns) + ',' +
         std::to_string(shape.symbols);
}

}  // namespace bitrade

#endif  // COMMON_BITRADE_SHAPE_H_
