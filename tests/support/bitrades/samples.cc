#include "tests/support/bitrades/samples.h"

#include <algorithm>
#include <numeric>

#include "common/bitrade/slide.h"

namespace bitrade::samples {
namespace {

std::vector<Entry> Entries(const std::vector<std::string>& rows) {
  std::vector<Entry> entries;
  for (int r = 0; r < std::ssize(rows); ++r) {
    for (int c = 0; c < std::ssize(rows[r]); ++c) {
      if (rows[r][c] != '.') entries.push_back({r, c, rows[r][c] - '0'});
    }
  }
  return entries;
}

int Below(int bound, std::mt19937& random) { return static_cast<int>(random() % bound); }

}  // namespace

Bitrade FromRows(const std::vector<std::string>& first, const std::vector<std::string>& second) {
  return {{Entries(first), Entries(second)}};
}

Bitrade Intercalate() { return FromRows({"01", "10"}, {"10", "01"}); }

Bitrade PaperExample() {
  return FromRows({"0.2.4", "...42", "1302.", "41.3."}, {"4.0.2", "...24", "0123.", "13.4."});
}

Bitrade CyclicTable(int order) {
  Bitrade bitrade;
  for (int r = 0; r < order; ++r) {
    for (int c = 0; c < order; ++c) {
      for (const int half : {0, 1}) bitrade.halves[half].push_back({r, c, (r + c + half) % order});
    }
  }
  return bitrade;
}

Tau Torus(int side) {
  // A cell is a corner of the hexagon at (a, b), and τ1 turns it about that hexagon.
  const auto point = [side](int a, int b, int corner) {
    return (3 * (((a + side) % side * side) + ((b + side) % side))) + (corner % 3);
  };
  constexpr std::array<std::array<int, 2>, 3> kSteps = {{{1, 0}, {-1, 1}, {0, -1}}};
  const Permutation blank(size_t{3} * side * side);
  PermutationTriple permutations = {blank, blank, blank};
  for (int a = 0; a < side; ++a) {
    for (int b = 0; b < side; ++b) {
      for (int corner = 0; corner < 3; ++corner) {
        const auto [da, db] = kSteps[corner];
        permutations[0][point(a, b, corner)] = point(a, b, corner + 1);
        permutations[1][point(a, b, corner)] = point(a + da, b + db, corner + 1);
      }
    }
  }
  for (int x = 0; x < std::ssize(blank); ++x)
    permutations[2][permutations[1][permutations[0][x]]] = x;
  return Tau(permutations);
}

Tau DisjointUnion(const Tau& a, const Tau& b) {
  PermutationTriple permutations = a.Permutations();
  for (int j = 0; j < 3; ++j) {
    for (int x = 0; x < b.size(); ++x) permutations[j].push_back(a.size() + b.Image(j, x));
  }
  return Tau(permutations);
}

Permutation RandomPermutation(int size, std::mt19937& random) {
  Permutation permutation(size);
  std::iota(permutation.begin(), permutation.end(), 0);
  std::ranges::shuffle(permutation, random);
  return permutation;
}

Tau Grow(Tau tau, int size, std::mt19937& random) {
  while (tau.size() < size) {
    const Slide slide = {Below(3, random), Below(tau.size(), random)};
    if (CanExpand(slide, tau)) Expand(slide, tau);
    if (Below(8, random) == 0) Invert(tau);
  }
  return tau;
}

Tau RandomSpherical(int size, std::mt19937& random) {
  const int root_size = 6 + (2 * Below(std::min((size - 4) / 2, 3), random));
  return Grow(Bicyclic(root_size, Below(3, random)), size, random);
}

}  // namespace bitrade::samples
