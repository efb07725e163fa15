#include "common/bitrade/slide.h"

#include <utility>

#include "common/bitrade/canonical.h"

namespace bitrade {
namespace {

// Whether the cycle through `x` in direction `i` meets the cycle through `y` in direction `j`.
bool CyclesMeet(const Tau& tau, int i, int x, int j, int y) {
  if (tau.CycleLength(i, x) > tau.CycleLength(j, y)) {
    std::swap(i, j);
    std::swap(x, y);
  }
  const int target = tau.Cycle(j, y);
  int point = x;
  do {
    if (tau.Cycle(j, point) == target) return true;
    point = tau.Image(i, point);
  } while (point != x);
  return false;
}

}  // namespace

bool CanExpand(Slide slide, const Tau& tau) {
  const auto [j, x] = slide;
  return tau.CycleLength(j, x) >= 3 &&
         !CyclesMeet(tau, NextDirection(j), x, PreviousDirection(j), tau.Image(j, x));
}

void Expand(Slide slide, Tau& tau) {
  const auto [j, x] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  const int u = tau.size();
  const int a = tau.Preimage(j, x);
  const int w = tau.Image(j, x);
  const int b = tau.Image(j, w);
  const int z = tau.Image(k, x);
  const int y = tau.Preimage(l, w);

  std::vector<Tau::Point>& points = tau.points_;
  points.emplace_back();
  points[a].image[j] = u;
  points[u].image[j] = b;
  points[w].image[j] = x;
  points[x].image[k] = u;
  points[u].image[k] = z;
  points[y].image[l] = u;
  points[u].image[l] = w;

  points[u].cycle[j] = points[x].cycle[j];
  points[u].cycle[k] = points[x].cycle[k];
  points[u].cycle[l] = points[w].cycle[l];
  --tau.lengths_[points[u].cycle[j]][j];
  ++tau.lengths_[points[u].cycle[k]][k];
  ++tau.lengths_[points[u].cycle[l]][l];
  points[x].cycle[j] = points[w].cycle[j] = tau.CycleCount(j);
  tau.AddCycle(j, 2);
}

bool CanContract(Slide slide, const Tau& tau) {
  const auto [j, u] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  const int w = tau.Image(l, u);
  const int x = tau.Image(j, w);  // By (T1) this is uτk⁻¹.
  // Then (T1) holds of the result. (T3) needs the two cycles that lose u to have a point to spare,
  // and (T2) needs the j-cycle that gains x and w to miss the other cycles through them.
  return tau.Image(j, x) == w && tau.CycleLength(k, u) >= 3 && tau.CycleLength(l, u) >= 3 &&
         !CyclesMeet(tau, j, u, l, x) && !CyclesMeet(tau, j, u, k, w);
}

void Contract(Slide slide, Tau& tau) {
  const auto [j, u] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  const int x = tau.Preimage(k, u);
  const int w = tau.Image(l, u);

  PermutationTriple image = tau.Permutations();
  image[j][tau.Preimage(j, u)] = x;
  image[j][w] = tau.Image(j, u);
  image[k][x] = tau.Image(k, u);
  image[l][tau.Preimage(l, u)] = w;
  for (Permutation& permutation : image) {
    permutation.erase(permutation.begin() + u);
    for (int& point : permutation) point -= static_cast<int>(point > u);
  }
  tau = Tau(image);
}

bool HasContraction(int direction, const Tau& tau) {
  for (int u = 0; u < tau.size(); ++u) {
    if (CanContract({direction, u}, tau)) return true;
  }
  return false;
}

bool HasParent(const Tau& tau) {
  return HasContraction(2, tau) || HasContraction(1, tau) || HasContraction(0, tau);
}

std::optional<Slide> GreatestContraction(const Tau& tau, const Permutation& labels) {
  for (int j = 2; j >= 0; --j) {
    int best = -1;
    for (int u = 0; u < tau.size(); ++u) {
      if ((best < 0 || labels[u] > labels[best]) && CanContract({j, u}, tau)) best = u;
    }
    if (best >= 0) return Slide{j, best};
  }
  return std::nullopt;
}

std::optional<Tau> CanonicalParent(const Tau& tau) {
  const std::optional<Slide> contraction = GreatestContraction(tau, CanonicalLabels(tau));
  if (!contraction) return std::nullopt;
  Tau parent = tau;
  Contract(*contraction, parent);
  return parent;
}

}  // namespace bitrade
