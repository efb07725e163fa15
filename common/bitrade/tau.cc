#include "common/bitrade/tau.h"

#include <algorithm>
#include <utility>

namespace bitrade {
namespace {

using Kind = TauViolation::Kind;

std::optional<TauViolation> FindNonPermutation(const PermutationTriple& permutations) {
  const int size = static_cast<int>(permutations[0].size());
  for (int direction = 0; direction < 3; ++direction) {
    const Permutation& image = permutations[direction];
    if (const int length = static_cast<int>(image.size()); length != size) {
      return TauViolation{Kind::kNotPermutation, direction, std::min(length, size)};
    }
    std::vector<bool> taken(size);
    for (int x = 0; x < size; ++x) {
      if (image[x] < 0 || image[x] >= size || taken[image[x]]) {
        return TauViolation{Kind::kNotPermutation, direction, x};
      }
      taken[image[x]] = true;
    }
  }
  return std::nullopt;
}

std::vector<std::vector<int>> CyclesOf(const Permutation& image) {
  std::vector<std::vector<int>> cycles;
  std::vector<bool> seen(image.size());
  for (int start = 0; std::cmp_less(start, image.size()); ++start) {
    if (seen[start]) continue;
    std::vector<int>& cycle = cycles.emplace_back();
    for (int x = start; !seen[x]; x = image[x]) {
      seen[x] = true;
      cycle.push_back(x);
    }
  }
  return cycles;
}

// Two points that share a cycle in both of the given directions.
std::optional<TauViolation> FindDoubleMeeting(const PermutationTriple& permutations, int direction,
                                              int other_direction) {
  std::vector<int> cycle_of(permutations[0].size());
  for (const std::vector<int>& cycle : CyclesOf(permutations[other_direction])) {
    for (const int x : cycle) cycle_of[x] = cycle.front();
  }
  std::vector<int> met_at(cycle_of.size(), -1);
  for (const std::vector<int>& cycle : CyclesOf(permutations[direction])) {
    for (const int x : cycle) {
      if (const int earlier = std::exchange(met_at[cycle_of[x]], x); earlier >= 0) {
        return TauViolation{Kind::kCyclesMeetTwice, direction, earlier, other_direction, x};
      }
    }
    for (const int x : cycle) met_at[cycle_of[x]] = -1;
  }
  return std::nullopt;
}

PermutationTriple Blank(int size) {
  return {Permutation(size), Permutation(size), Permutation(size)};
}

}  // namespace

std::optional<TauViolation> FindViolation(const PermutationTriple& permutations) {
  if (auto violation = FindNonPermutation(permutations)) return violation;
  const int size = static_cast<int>(permutations[0].size());
  if (size == 0) return TauViolation{Kind::kEmpty};
  for (int x = 0; x < size; ++x) {
    if (permutations[2][permutations[1][permutations[0][x]]] != x) {
      return TauViolation{Kind::kProductNotIdentity, 0, x};
    }
  }
  // (T3) goes before (T2) because a fixed point mostly breaks both, and is the plainer fault.
  for (int direction = 0; direction < 3; ++direction) {
    for (int x = 0; x < size; ++x) {
      if (permutations[direction][x] == x) return TauViolation{Kind::kFixedPoint, direction, x};
    }
  }
  for (const auto& [first, second] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
    if (auto violation = FindDoubleMeeting(permutations, first, second)) return violation;
  }
  return std::nullopt;
}

Tau::Tau(const PermutationTriple& permutations)
    : points_(permutations[0].size(), Point{.image = {}, .cycle = {-1, -1, -1}}) {
  lengths_.reserve(points_.size() / 2);
  for (int direction = 0; direction < 3; ++direction) {
    const Permutation& image = permutations[direction];
    for (int start = 0; start < size(); ++start) {
      int length = 0;
      for (int x = start; points_[x].cycle[direction] < 0; x = image[x], ++length) {
        points_[x].image[direction] = image[x];
        points_[x].cycle[direction] = cycle_count_[direction];
      }
      if (length > 0) AddCycle(direction, length);
    }
  }
}

void Tau::AddCycle(int direction, int length) {
  const int cycle = cycle_count_[direction]++;
  if (std::cmp_equal(cycle, lengths_.size())) lengths_.emplace_back();
  lengths_[cycle][direction] = length;
}

PermutationTriple Tau::Permutations() const {
  PermutationTriple permutations = Blank(size());
  for (int direction = 0; direction < 3; ++direction) {
    for (int x = 0; x < size(); ++x) permutations[direction][x] = Image(direction, x);
  }
  return permutations;
}

bool operator==(const Tau& a, const Tau& b) {
  return std::ranges::equal(a.points_, b.points_, {}, &Tau::Point::image, &Tau::Point::image);
}

std::vector<std::vector<int>> Cycles(const Tau& tau, int direction) {
  return CyclesOf(tau.Permutations()[direction]);
}

Tau Relabel(const Tau& tau, const Permutation& label) {
  PermutationTriple permutations = Blank(tau.size());
  for (int direction = 0; direction < 3; ++direction) {
    for (int x = 0; x < tau.size(); ++x) {
      permutations[direction][label[x]] = label[tau.Image(direction, x)];
    }
  }
  return Tau(permutations);
}

std::vector<std::vector<int>> ComponentPoints(const Tau& tau) {
  std::vector<std::vector<int>> components;
  std::vector<bool> seen(tau.size());
  for (int start = 0; start < tau.size(); ++start) {
    if (seen[start]) continue;
    seen[start] = true;
    std::vector<int>& points = components.emplace_back(1, start);
    for (size_t next = 0; next < points.size(); ++next) {
      for (const int direction : {0, 1}) {  // By (T1), τ3 reaches nothing new.
        const int image = tau.Image(direction, points[next]);
        if (!seen[image]) points.push_back(image);
        seen[image] = true;
      }
    }
    std::ranges::sort(points);
  }
  return components;
}

std::vector<Tau> Components(const Tau& tau) {
  std::vector<Tau> components;
  std::vector<int> index(tau.size());
  for (const std::vector<int>& points : ComponentPoints(tau)) {
    const int size = static_cast<int>(points.size());
    for (int i = 0; i < size; ++i) index[points[i]] = i;
    PermutationTriple permutations = Blank(size);
    for (int direction = 0; direction < 3; ++direction) {
      for (int i = 0; i < size; ++i) {
        permutations[direction][i] = index[tau.Image(direction, points[i])];
      }
    }
    components.emplace_back(permutations);
  }
  return components;
}

bool IsConnected(const Tau& tau) { return ComponentPoints(tau).size() == 1; }

int Genus(const Tau& tau) {
  // Euler's formula for each component: cycles = size + 2 - 2 * genus.
  const int cycles = tau.CycleCount(0) + tau.CycleCount(1) + tau.CycleCount(2);
  return static_cast<int>(ComponentPoints(tau).size()) + ((tau.size() - cycles) / 2);
}

bool IsSpherical(const Tau& tau) { return IsConnected(tau) && Genus(tau) == 0; }

void Invert(Tau& tau) {
  // No pass reads a field that it writes, so the field for τ3 is all the scratch space needed.
  std::vector<Tau::Point>& points = tau.points_;
  // In the cell of x, the second half has the symbol of xτ2.
  for (Tau::Point& x : points) x.image[2] = points[x.image[1]].cycle[2];
  for (Tau::Point& x : points) x.cycle[2] = x.image[2];
  for (const int direction : {0, 1}) {
    for (int x = 0; x < tau.size(); ++x) points[points[x].image[direction]].image[2] = x;
    for (Tau::Point& x : points) x.image[direction] = x.image[2];
  }
  // (T1) fixes the third.
  for (int x = 0; x < tau.size(); ++x) points[tau.Image(1, tau.Image(0, x))].image[2] = x;
}

Tau Inverse(Tau tau) {
  Invert(tau);
  return tau;
}

Tau Conjugate(const Tau& tau, const Roles& roles) {
  // Exchanging two roles mirrors the surface, which reverses every cycle.
  const bool mirrored = roles[1] != NextDirection(roles[0]);
  PermutationTriple permutations = Blank(tau.size());
  for (int direction = 0; direction < 3; ++direction) {
    for (int x = 0; x < tau.size(); ++x) {
      permutations[direction][x] =
          mirrored ? tau.Preimage(roles[direction], x) : tau.Image(roles[direction], x);
    }
  }
  return Tau(permutations);
}

bool IsBicyclic(const Tau& tau) {
  return tau.CycleCount(0) == 2 || tau.CycleCount(1) == 2 || tau.CycleCount(2) == 2;
}

Tau Bicyclic(int size, int direction) {
  const int half = size / 2;
  PermutationTriple permutations = Blank(size);
  Permutation& j = permutations[direction];
  Permutation& k = permutations[NextDirection(direction)];
  Permutation& l = permutations[PreviousDirection(direction)];
  for (int x = 0; x < half; ++x) {
    const int next = (x + 1) % half;
    j[x] = next;
    j[half + next] = half + x;
    k[x] = half + x;
    k[half + x] = x;
    l[x] = half + next;
    l[half + next] = x;
  }
  return Tau(permutations);
}

}  // namespace bitrade
