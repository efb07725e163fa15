// The determinants of several Laplacians, and the greatest common divisor of each one's adjugate,
// with one matrix in each lane of a vector. For group_keys.cc and its kernels only. Thread-safe.
//
// Doubles are exact enough. A Laplacian is diagonally dominant, so elimination needs no pivoting
// and its entries do not grow. Its norm is at most 40, and that of its inverse at most 13², since a
// random walk on an Eulerian digraph of 14 vertices leaves a given vertex by each arc at most 13
// times, on average, before it meets another. So the inverse is good to about 13·40·13²·2⁻⁵³ < 2⁻³⁶
// of its norm, and each answer, a whole number below 2²², is off by far less than a half.

#ifndef COMMON_GROUP_LANE_ADJUGATES_H_
#define COMMON_GROUP_LANE_ADJUGATES_H_

#include <cstdint>

// A kernel is compiled for its own processor, so it must share no inline function with the rest of
// the program. Hence plain arrays.
// NOLINTBEGIN(*-avoid-c-arrays)

namespace bitrade::group {

struct LaplacianBatch {
  static constexpr int kLanes = 16;
  static constexpr int kSides = 16;
  static constexpr int kMaxDimension = 13;

  // The number of arcs, by tail, head and lane. The Laplacian leaves out vertex 0, and has the next
  // `dimension`. A smaller digraph is padded with vertices that have one arc, to vertex 0.
  alignas(64) int32_t arcs[kSides][kSides][kLanes];
  int dimension;

  int32_t determinants[kLanes];
  int32_t divisors[kLanes];  // Of the minors that lack one row and one column.
};

// Each sets the determinants and divisors. The last two are on x86-64 only.
void SolvePortable(LaplacianBatch& batch);
void SolveAvx2(LaplacianBatch& batch);
void SolveAvx512(LaplacianBatch& batch);

// Doubles and Integers are vectors of the same number of lanes.
template <typename Doubles, typename Integers>
class LaneSolver {
 public:
  // Each dimension has code of its own, with its loops unrolled.
  template <int kSide = 1>
  static void Solve(LaplacianBatch& batch) {
    if constexpr (kSide < LaplacianBatch::kMaxDimension) {
      if (batch.dimension > kSide) return Solve<kSide + 1>(batch);
    }
    constexpr int kEntries = kSide * kSide;
    for (int lane = 0; lane < LaplacianBatch::kLanes; lane += kWidth) {
      Doubles matrix[kEntries + 1];
      for (int i = 0; i < kSide; ++i) {
        Doubles degree = Load(&batch.arcs[i + 1][0][lane]);
        for (int j = 0; j < kSide; ++j) {
          const Doubles arcs = Load(&batch.arcs[i + 1][j + 1][lane]);
          degree += arcs;
          matrix[i * kSide + j] = -arcs;
        }
        matrix[i * kSide + i] = degree;
      }
      const Doubles determinant = Round(Invert<kSide>(matrix));
      for (int i = 0; i < kEntries; ++i) matrix[i] = Round(matrix[i] * determinant);
      matrix[kEntries] = determinant;
      Store(determinant, &batch.determinants[lane]);
      Store(CommonDivisor(matrix, kEntries + 1), &batch.divisors[lane]);
    }
  }

 private:
  static constexpr int kWidth = sizeof(Doubles) / sizeof(double);

  static Doubles Round(Doubles x) {
    constexpr double kNoFraction = 0x1.8p52;
    return (x + kNoFraction) - kNoFraction;
  }

  static Doubles Lesser(Doubles a, Doubles b) { return a < b ? a : b; }

  static Doubles Load(const int32_t* in) {
    Integers whole;
    __builtin_memcpy(&whole, in, sizeof(whole));
    return __builtin_convertvector(whole, Doubles);
  }

  static void Store(Doubles x, int32_t* out) {
    const Integers whole = __builtin_convertvector(x, Integers);
    __builtin_memcpy(out, &whole, sizeof(whole));
  }

  // Gauss-Jordan elimination in place. Returns the determinant.
  template <int kSide>
  static Doubles Invert(Doubles* matrix) {
    Doubles determinant = Doubles{} + 1;
    for (int k = 0; k < kSide; ++k) {
      Doubles* const pivot_row = matrix + k * kSide;
      determinant *= pivot_row[k];
      const Doubles reciprocal = 1 / pivot_row[k];
      Doubles scaled[kSide];
#pragma GCC unroll 16
      for (int j = 0; j < kSide; ++j) pivot_row[j] = scaled[j] = pivot_row[j] * reciprocal;
      pivot_row[k] = reciprocal;
      for (int i = 0; i < kSide; ++i) {
        if (i == k) continue;
        Doubles* const row = matrix + i * kSide;
        const Doubles multiple = row[k];
#pragma GCC unroll 16
        for (int j = 0; j < kSide; ++j) row[j] -= multiple * scaled[j];
        row[k] = -multiple * reciprocal;
      }
    }
    return determinant;
  }

  // Euclid's algorithm on all the numbers at once. The candidate is always a multiple of the
  // answer, and gives way to the least remainder that it leaves, until it leaves none. The last is
  // not zero.
  static Doubles CommonDivisor(const Doubles* numbers, int count) {
    Doubles divisor = numbers[count - 1];
    while (true) {
      const Doubles reciprocal = 1 / divisor;
      const auto rest_of = [&](Doubles number) {
        const Doubles rest = number - Round(number * reciprocal) * divisor;
        return rest == 0 ? divisor : -Lesser(rest, -rest);
      };
      // Two at a time, to halve the chain of dependent steps. One may be taken twice.
      Doubles least = divisor;
      for (int i = 0, j = count - 1; i <= j; ++i, --j) {
        least = Lesser(least, Lesser(rest_of(numbers[i]), rest_of(numbers[j])));
      }
      bool settled = true;
      for (int lane = 0; lane < kWidth; ++lane) settled &= least[lane] == divisor[lane];
      if (settled) return divisor;
      divisor = least;
    }
  }
};

}  // namespace bitrade::group

// NOLINTEND(*-avoid-c-arrays)

#endif  // COMMON_GROUP_LANE_ADJUGATES_H_
