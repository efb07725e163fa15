#include "common/bitrade/slide.h"

#include <algorithm>

#include "common/bitrade/canonical.h"

namespace bitrade {
namespace {

// Whether (x, w) is a cycle, which gives (T1), and the two cycles that lose u have a point to
// spare, which gives (T3). Most points fail, in ways that no branch could predict.
inline bool HasRoomToContract(Slide slide, const Tau& tau) {
  const auto [j, u] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  // By (T1) wτj is x, and by (T3) no length is less than 2.
  const int w = tau.Image(l, u);
  return std::min(tau.CycleLength(k, u), tau.CycleLength(l, u)) *
             static_cast<int>(tau.CycleLength(j, w) == 2) >=
         3;
}

// Whether the j-cycle that gains x and w misses the other cycles through them.
bool ContractionKeepsT2(Slide slide, const Tau& tau) {
  const auto [j, u] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  const int w = tau.Image(l, u);
  const int through_w = tau.Cycle(k, w);
  const int through_x = tau.Cycle(l, tau.Image(j, w));
  for (int point = tau.Image(j, u); point != u; point = tau.Image(j, point)) {
    if (tau.Cycle(k, point) == through_w || tau.Cycle(l, point) == through_x) return false;
  }
  return true;
}

}  // namespace

bool CanExpand(Slide slide, const Tau& tau) {
  const auto [j, x] = slide;
  const int k = NextDirection(j);
  const int l = PreviousDirection(j);
  if (tau.CycleLength(j, x) < 3) return false;
  const int through_w = tau.Cycle(l, tau.Image(j, x));
  for (int point = tau.Image(k, x); point != x; point = tau.Image(k, point)) {
    if (tau.Cycle(l, point) == through_w) return false;
  }
  return true;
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
  return HasRoomToContract(slide, tau) && ContractionKeepsT2(slide, tau);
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
    const Slide slide = {direction, u};
    if (HasRoomToContract(slide, tau) && ContractionKeepsT2(slide, tau)) return true;
  }
  return false;
}

bool HasParent(const Tau& tau) {
  return HasContraction(2, tau) || HasContraction(1, tau) || HasContraction(0, tau);
}

std::optional<int> GreatestContraction(int direction, const Tau& tau, const Permutation& labels) {
  std::optional<int> greatest;
  for (int u = 0; u < tau.size(); ++u) {
    const Slide slide = {direction, u};
    if (HasRoomToContract(slide, tau) && (!greatest || labels[u] > labels[*greatest]) &&
        ContractionKeepsT2(slide, tau)) {
      greatest = u;
    }
  }
  return greatest;
}

std::optional<Slide> GreatestContraction(const Tau& tau, const Permutation& labels) {
  for (int j = 2; j >= 0; --j) {
    if (const std::optional<int> u = GreatestContraction(j, tau, labels)) return Slide{j, *u};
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
