#include "common/bitrade/canonical.h"

#include <gmpxx.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>

namespace bitrade {

void Canonicalizer::Run(const Tau& tau) {
  FindStarts(tau);
  generators_.clear();
  int best_start = -1;
  for (const int start : starts_) {
    // Starts come in increasing order, and those in one orbit have the same code. Each new
    // automorphism at least doubles the orbits, so few walks are made to their end.
    if (Orbit(start) != start) continue;
    const int comparison = WalkFrom(tau, start, best_start < 0);
    if (comparison < 0) {
      std::swap(best_, trial_);
      best_start = start;
    } else if (comparison == 0) {
      AddAutomorphism();
    }
  }
  // Only the identity fixes a point of a connected bitrade, so an orbit is as large as the group.
  automorphism_order_ =
      generators_.empty() ? 1 : static_cast<int>(std::ranges::count(orbit_, orbit_[best_start]));
}

// A code opens with the three cycles through the start, which by (T2) meet nowhere else. So their
// lengths alone decide that part, and only a point with the least lengths can give the least code.
void Canonicalizer::FindStarts(const Tau& tau) {
  const auto lengths = [&tau](int x) {
    __uint128_t key = 0;
    for (int i = 0; i < 3; ++i) key = key << 32 | static_cast<uint32_t>(tau.CycleLength(i, x));
    return key;
  };
  __uint128_t least = lengths(0);
  starts_.resize(tau.size());
  int count = 0;
  for (int x = 0; x < tau.size(); ++x) {
    const __uint128_t key = lengths(x);
    count = key < least ? 0 : count;
    least = std::min(least, key);
    starts_[count] = x;
    count += static_cast<int>(key == least);
  }
  starts_.resize(count);
}

// Fills trial_, and returns the sign of its code against the best. Gives up once it is greater.
int Canonicalizer::WalkFrom(const Tau& tau, int start, bool is_first) {
  const int size = tau.size();
  trial_.code.resize((3 * size) + tau.CycleCount(0) + tau.CycleCount(1) + tau.CycleCount(2));
  trial_.label.resize(size);
  trial_.order.resize(size + 1);  // The last is written to, and never read.
  visited_.assign(size, 0);
  int* const code = trial_.code.data();
  int* const label = trial_.label.data();
  int* const order = trial_.order.data();
  int* const visited = visited_.data();

  int comparison = is_first ? -1 : 0;
  int length = 0;
  int labelled = 0;
  order[0] = start;
  for (int next = 0; next < size; ++next) {
    const int first = order[next];
    const int compared = length;
    for (int direction = 0; direction < 3; ++direction) {
      if ((visited[first] >> direction & 1) != 0) continue;
      int x = first;
      do {
        const bool is_new = visited[x] == 0;
        visited[x] |= 1 << direction;
        label[x] = is_new ? labelled : label[x];
        order[labelled] = x;
        labelled += static_cast<int>(is_new);
        code[length++] = label[x];
        x = tau.Image(direction, x);
      } while (x != first);
      code[length++] = kEndOfCycle;
    }
    for (int i = compared; comparison == 0 && i < length; ++i) comparison = code[i] - best_.code[i];
    if (comparison > 0) break;
  }
  return comparison;
}

// Records the automorphism that takes the best walk to the trial, which has the same code.
void Canonicalizer::AddAutomorphism() {
  const int size = static_cast<int>(best_.label.size());
  Permutation& automorphism = generators_.emplace_back(size);
  for (int x = 0; x < size; ++x) automorphism[x] = trial_.order[best_.label[x]];

  orbit_.assign(size, -1);
  std::vector<int> pending;
  for (int least = 0; least < size; ++least) {
    if (orbit_[least] < 0) pending.push_back(least);
    while (!pending.empty()) {
      const int x = pending.back();
      pending.pop_back();
      if (orbit_[x] >= 0) continue;
      orbit_[x] = least;
      for (const Permutation& generator : generators_) pending.push_back(generator[x]);
    }
  }
}

Permutation CanonicalLabels(const Tau& tau) {
  Canonicalizer canonicalizer;
  const std::vector<std::vector<int>> points = ComponentPoints(tau);
  if (points.size() == 1) {
    canonicalizer.Run(tau);
    return canonicalizer.labels();
  }

  Permutation labels(tau.size());
  std::multimap<std::vector<int>, size_t> by_code;
  const std::vector<Tau> components = Components(tau);
  for (size_t c = 0; c < components.size(); ++c) {
    canonicalizer.Run(components[c]);
    for (size_t i = 0; i < points[c].size(); ++i) labels[points[c][i]] = canonicalizer.labels()[i];
    by_code.emplace(std::vector(canonicalizer.code().begin(), canonicalizer.code().end()), c);
  }
  int offset = 0;
  for (const auto& [code, c] : by_code) {
    for (const int x : points[c]) labels[x] += offset;
    offset += components[c].size();
  }
  return labels;
}

Tau CanonicalForm(const Tau& tau) { return Relabel(tau, CanonicalLabels(tau)); }

std::string AutomorphismOrder(const Tau& tau) {
  // A class of component with a automorphisms and m copies contributes a^m * m!.
  mpz_class order = 1;
  std::map<std::vector<int>, int> copies;
  Canonicalizer canonicalizer;
  for (const Tau& component : Components(tau)) {
    canonicalizer.Run(component);
    order *= canonicalizer.automorphism_order();
    order *= ++copies[{canonicalizer.code().begin(), canonicalizer.code().end()}];
  }
  return order.get_str();
}

}  // namespace bitrade
