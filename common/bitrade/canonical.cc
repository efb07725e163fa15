#include "common/bitrade/canonical.h"

#include <gmpxx.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <utility>

namespace bitrade {

void Canonicalizer::Run(const Tau& tau) {
  FindStarts(tau);
  generators_.clear();
  best_.Start(tau, starts_.front());
  for (const int start : std::span(starts_).subspan(1)) {
    // Starts come in increasing order, and those in one orbit have the same code. Each new
    // automorphism at least doubles the orbits, so few walks are made to their end.
    if (Orbit(start) != start) continue;
    trial_.Start(tau, start);
    const int comparison = CompareWalks(tau);
    if (comparison < 0) std::swap(best_, trial_);
    if (comparison == 0) AddAutomorphism();
  }
  while (!best_.finished()) best_.Advance(tau);
  // Only the identity fixes a point of a connected bitrade, so an orbit is as large as the group.
  automorphism_order_ = generators_.empty() ? 1 : static_cast<int>(std::ranges::count(orbit_, 0));
}

// A code opens with the three cycles through the start, which by (T2) meet nowhere else. So their
// lengths alone decide that part, and only a point with the least lengths can give the least code.
void Canonicalizer::FindStarts(const Tau& tau) {
  constexpr int kLengthBits = 21;
  const int size = tau.size();
  starts_.resize(size);
  uint64_t least = std::numeric_limits<uint64_t>::max();
  int count = 0;
  for (int x = 0; x < size; ++x) {
    const auto length = [&](int direction) -> uint64_t { return tau.CycleLength(direction, x); };
    const uint64_t key = (length(0) << kLengthBits | length(1)) << kLengthBits | length(2);
    count *= static_cast<int>(key >= least);
    least = std::min(least, key);
    starts_[count] = x;
    count += static_cast<int>(key == least);
  }
  starts_.resize(count);
}

// Takes the trial only as far as its first difference from the best walk, and the best walk no
// further than that. Returns the sign of the trial's code against the best.
int Canonicalizer::CompareWalks(const Tau& tau) {
  while (!trial_.finished()) {
    const int compared = trial_.length;
    trial_.Advance(tau);
    if (best_.length == compared) best_.Advance(tau);
    for (int i = compared; i < trial_.length; ++i) {
      if (const int difference = trial_.code[i] - best_.code[i]; difference != 0) return difference;
    }
  }
  return 0;
}

void Canonicalizer::Walk::Start(const Tau& tau, int start) {
  // Each list that Advance appends to has a spare entry.
  const int cycles = tau.CycleCount(0) + tau.CycleCount(1) + tau.CycleCount(2);
  code.resize((3 * tau.size()) + cycles + 1);
  order.resize(tau.size() + 1);
  queue.resize(cycles + 1);
  label.assign(tau.size(), -1);
  is_queued.assign(size_t{3} * (tau.size() / 2), 0);
  label[start] = 0;
  order[0] = start;
  labelled = 1;
  taken = 0;
  length = 0;
}

// A search spends half its time here, and no branch on a bitrade can be predicted. So lists grow by
// writing always and advancing only sometimes.
void Canonicalizer::Walk::Advance(const Tau& tau) {
  int count = labelled;
  int queued = 0;
  for (int i = std::exchange(taken, count); i < count; ++i) {
    const int x = order[i];
#pragma GCC unroll 3
    for (int direction = 0; direction < 3; ++direction) {
      queue[queued] = {direction, x};
      queued += 1 - std::exchange(is_queued[(3 * tau.Cycle(direction, x)) + direction], 1);
    }
  }

  int end = length;
  for (int i = 0; i < queued; ++i) {
    const int direction = queue[i][0];
    int x = queue[i][1];
    const int cycle_length = tau.CycleLength(direction, x);
    int position = end;
    code[position] = label[x];
    const auto step = [&] {
      x = tau.Image(direction, x);
      const int is_new = static_cast<int>(label[x] < 0);
      const int number = label[x] + (is_new * (count + 1));
      label[x] = number;
      code[++position] = number;
      order[count] = x;
      count += is_new;
    };
    // Going on round a shorter cycle changes nothing, and costs less than asking.
    step();
    step();
    step();
    for (int left = cycle_length - 4; left > 0; --left) step();
    end += cycle_length;
    code[end++] = kEndOfCycle;
  }
  labelled = count;
  length = end;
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
