#include "common/group/laplacian.h"

#include <bit>
#include <cstdlib>
#include <numeric>
#include <utility>

namespace bitrade::group {
namespace {

using Matrix = std::array<std::array<int64_t, kMaxRareVertices>, kMaxRareVertices>;

// Numbers the vertices of each colour from 0.
struct Lines {
  explicit Lines(const Triangulation& graph) {
    for (int colour = 0; colour < 3; ++colour) {
      uint64_t vertices = 0;
      for (int t = 0; t < graph.triangles(); t += 2) {
        vertices |= uint64_t{1} << graph.vertex[colour][t];
      }
      for (; vertices != 0; vertices &= vertices - 1) {
        of_vertex[std::countr_zero(vertices)] = count[colour]++;
      }
    }
  }

  std::array<int, 3> count{};
  std::array<int, kMaxSize + 2> of_vertex{};
};

// By Bareiss's method, in which every entry is a minor. No leading minor of a Laplacian is zero.
int64_t Determinant(Matrix matrix, int dimension) {
  int64_t previous = 1;
  for (int k = 0; k < dimension; ++k) {
    for (int i = k + 1; i < dimension; ++i) {
      for (int j = k + 1; j < dimension; ++j) {
        matrix[i][j] = (matrix[i][j] * matrix[k][k] - matrix[i][k] * matrix[k][j]) / previous;
      }
    }
    previous = matrix[k][k];
  }
  return previous;
}

// Diagonalises a matrix modulo its determinant, and does each column operation on `basis` too.
class Diagonalizer {
 public:
  Diagonalizer(const Matrix& matrix, int dimension)
      : matrix_(matrix), dimension_(dimension), modulus_(Determinant(matrix, dimension)) {
    for (int i = 0; i < dimension; ++i) basis_[i][i] = 1;
    for (int k = 0; k < dimension; ++k) {
      while (BringLeastEntryTo(k) && !ClearRowAndColumn(k)) {
      }
    }
  }

  int64_t Order(int factor) const { return std::gcd(matrix_[factor][factor], modulus_); }
  int64_t Image(int factor, int line) const { return basis_[line][factor]; }

 private:
  // False if all that is left is zero.
  bool BringLeastEntryTo(int k) {
    int64_t least = 0;
    int row = k;
    int column = k;
    for (int i = k; i < dimension_ && least != 1; ++i) {
      for (int j = k; j < dimension_; ++j) {
        const int64_t entry = std::abs(matrix_[i][j]);
        if (entry == 0 || (least != 0 && entry >= least)) continue;
        least = entry;
        row = i;
        column = j;
      }
    }
    std::swap(matrix_[k], matrix_[row]);
    for (int i = 0; i < dimension_; ++i) {
      std::swap(matrix_[i][k], matrix_[i][column]);
      std::swap(basis_[i][k], basis_[i][column]);
    }
    return least != 0;
  }

  void Subtract(int64_t amount, int64_t& entry) const {
    entry -= amount;
    if (std::abs(entry) >= modulus_) entry %= modulus_;
  }

  // False if a remainder is left, which is then less than the pivot.
  bool ClearRowAndColumn(int k) {
    bool clear = true;
    for (int i = k + 1; i < dimension_; ++i) {
      if (matrix_[i][k] == 0) continue;
      const int64_t quotient = matrix_[i][k] / matrix_[k][k];
      for (int j = k; j < dimension_; ++j) Subtract(quotient * matrix_[k][j], matrix_[i][j]);
      clear = clear && matrix_[i][k] == 0;
    }
    for (int j = k + 1; j < dimension_; ++j) {
      if (matrix_[k][j] == 0) continue;
      const int64_t quotient = matrix_[k][j] / matrix_[k][k];
      for (int i = k; i < dimension_; ++i) Subtract(quotient * matrix_[i][k], matrix_[i][j]);
      for (int i = 0; i < dimension_; ++i) Subtract(quotient * basis_[i][k], basis_[i][j]);
      clear = clear && matrix_[k][j] == 0;
    }
    return clear;
  }

  Matrix matrix_;
  Matrix basis_{};
  const int dimension_;
  const int64_t modulus_;
};

// Given the images of colour `known`, finds those of the other two, one entry after another.
void Spread(const Triangulation& graph, const Lines& lines, int known,
            CyclicFactor<int64_t>& factor) {
  const auto image = [&](int colour, int t) -> int64_t& {
    return factor.image[colour][lines.of_vertex[graph.vertex[colour][t]]];
  };
  const int k = (known + 1) % 3;
  const int l = (known + 2) % 3;
  constexpr int64_t kUnknown = -1;
  factor.image[k].assign(lines.count[k], kUnknown);
  factor.image[l].assign(lines.count[l], kUnknown);
  image(k, 0) = 0;
  for (int missing = lines.count[k] + lines.count[l] - 1; missing > 0;) {
    for (int t = 0; t < graph.triangles(); t += 2) {
      int64_t* from = &image(k, t);
      int64_t* to = &image(l, t);
      if (*from == kUnknown) std::swap(from, to);
      if (*from == kUnknown || *to != kUnknown) continue;
      *to = Residue(-image(known, t) - *from, factor.order);
      --missing;
    }
  }
}

AbelianGroup<int64_t> Compute(const Triangulation& graph, const Shape& shape, bool with_images) {
  const Lines lines(graph);
  const int colour = RarestColour(shape);
  Matrix laplacian{};
  for (int t = 1; t < graph.triangles(); t += 2) {
    const int from = lines.of_vertex[graph.vertex[colour][t]];
    ++laplacian[from][from];
    --laplacian[from][lines.of_vertex[graph.vertex[colour][graph.across[colour][t]]]];
  }

  const int dimension = lines.count[colour] - 1;
  const Diagonalizer diagonal(laplacian, dimension);
  AbelianGroup<int64_t> group;
  for (int i = 0; i < dimension; ++i) {
    if (diagonal.Order(i) == 1) continue;
    CyclicFactor<int64_t>& factor = group.emplace_back(CyclicFactor<int64_t>{diagonal.Order(i)});
    if (!with_images) continue;
    factor.image[colour].resize(dimension + 1);
    for (int line = 0; line < dimension; ++line) {
      factor.image[colour][line] = Residue(diagonal.Image(i, line), factor.order);
    }
    Spread(graph, lines, colour, factor);
  }
  ToInvariantFactors(group);
  return group;
}

}  // namespace

AbelianGroup<int64_t> CanonicalGroup(const Triangulation& graph, const Shape& shape) {
  return Compute(graph, shape, false);
}

AbelianGroup<int64_t> CanonicalGroupWithImages(const Triangulation& graph, const Shape& shape) {
  return Compute(graph, shape, true);
}

}  // namespace bitrade::group
