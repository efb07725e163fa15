// Finite abelian groups, and maps from a bitrade's rows, columns and symbols into them. Plain
// values; thread-safe. `Integer` is int64_t for the sizes of a search, and mpz_class for any size.

#ifndef COMMON_GROUP_ABELIAN_GROUP_H_
#define COMMON_GROUP_ABELIAN_GROUP_H_

#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace bitrade::group {

// A cyclic group, and a map into it under which row + column + symbol = 0 at every entry of the
// first half.
template <typename Integer>
struct CyclicFactor {
  Integer order;
  // By colour, then by line. All empty if only the group was wanted.
  std::array<std::vector<Integer>, 3> image{};
};

// The product of its factors. The trivial group has none.
template <typename Integer>
using AbelianGroup = std::vector<CyclicFactor<Integer>>;

// From 0 to `modulus` - 1, whatever the sign of `value`.
template <typename Integer>
Integer Residue(Integer value, const Integer& modulus) {
  value %= modulus;
  if (value < 0) value += modulus;
  return value;
}

// The greatest common divisor g of two positive numbers, then u and v with ua + vb = g.
template <typename Integer>
std::array<Integer, 3> Bezout(const Integer& a, const Integer& b) {
  std::array<Integer, 3> last = {a, 1, 0};
  std::array<Integer, 3> next = {b, 0, 1};
  while (next[0] != 0) {
    const Integer quotient = last[0] / next[0];
    for (int i = 0; i < 3; ++i) last[i] -= quotient * next[i];
    std::swap(last, next);
  }
  return last;
}

// Rewrites `group` so that each order exceeds 1 and divides the next, which makes the orders
// unique.
template <typename Integer>
void ToInvariantFactors(AbelianGroup<Integer>& group) {
  for (size_t i = 0; i < group.size(); ++i) {
    for (size_t j = i + 1; j < group.size(); ++j) {
      auto& [a, x] = group[i];
      auto& [b, y] = group[j];
      if (b % a == 0) continue;
      // Z_a × Z_b is Z_gcd × Z_lcm, by a substitution of determinant 1.
      const auto [gcd, u, v] = Bezout(a, b);
      const Integer lcm = a / gcd * b;
      const Integer x_share = v * (b / gcd);
      const Integer y_share = u * (a / gcd);
      for (int colour = 0; colour < 3; ++colour) {
        for (size_t line = 0; line < x[colour].size(); ++line) {
          const Integer difference = x[colour][line] - y[colour][line];
          y[colour][line] =
              Residue<Integer>(x_share * x[colour][line] + y_share * y[colour][line], lcm);
          x[colour][line] = Residue(difference, gcd);
        }
      }
      a = gcd;
      b = lcm;
    }
  }
  std::erase_if(group, [](const CyclicFactor<Integer>& factor) { return factor.order == 1; });
}

template <typename Integer>
Integer OrderOf(const AbelianGroup<Integer>& group) {
  Integer order = 1;
  for (const CyclicFactor<Integer>& factor : group) order *= factor.order;
  return order;
}

// As in "2x4". The trivial group is "1".
inline std::string ToString(const AbelianGroup<mpz_class>& group) {
  std::string text;
  for (const auto& factor : group) text += (text.empty() ? "" : "x") + factor.order.get_str();
  return text.empty() ? "1" : text;
}

}  // namespace bitrade::group

#endif  // COMMON_GROUP_ABELIAN_GROUP_H_
