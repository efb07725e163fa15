// The breadth-first canonical form of Drápal, Hämäläinen and Rosendorf, and τ-automorphisms. The
// functions are thread-safe. They take O(n²) time at worst, and close to O(n) for most bitrades,
// highly symmetric ones included.
//
// A walk from a starting point numbers the points as it meets them. It takes the points in that
// order, and at each goes round those of its τ1, τ2 and τ3 cycles that it has not been round. Its
// code lists those cycles, each followed by kEndOfCycle. The least code is the canonical one.

#ifndef COMMON_BITRADE_CANONICAL_H_
#define COMMON_BITRADE_CANONICAL_H_

#include <array>
#include <span>
#include <string>
#include <vector>

#include "common/bitrade/tau.h"

namespace bitrade {

inline constexpr int kEndOfCycle = -1;

// Sends each point to its number in the canonical form. Components follow one another in the order
// of their codes.
Permutation CanonicalLabels(const Tau& tau);

// A relabelling of `tau`. Two forms are equal exactly when the bitrades are τ-isomorphic.
Tau CanonicalForm(const Tau& tau);

// The order of the τ-automorphism group, in decimal. It divides the size of a connected bitrade,
// but equal components can be exchanged, so with many of them it has thousands of digits.
std::string AutomorphismOrder(const Tau& tau);

// Does the work for connected bitrades, and keeps its memory from one to the next, as a search
// needs. One thread at a time. What it returns lasts until the next call of Run.
class Canonicalizer {
 public:
  // Requires a connected bitrade.
  void Run(const Tau& tau);

  // The least code, with points numbered from 0.
  std::span<const int> code() const { return std::span(best_.code).first(best_.length); }
  // Sends each point to its number in that code.
  const Permutation& labels() const { return best_.label; }

  int automorphism_order() const { return automorphism_order_; }
  // At most log2(size) τ-automorphisms that generate them all; none for the trivial group.
  const std::vector<Permutation>& generators() const { return generators_; }
  // The least point to which a τ-automorphism sends `point`.
  int Orbit(int point) const { return generators_.empty() ? point : orbit_[point]; }

 private:
  struct Walk {
    void Start(const Tau& tau, int start);
    // Goes round the new cycles through all the points that are waiting.
    void Advance(const Tau& tau);
    bool finished() const { return taken == labelled; }

    std::vector<int> code;
    int length = 0;  // Of the code so far.
    Permutation label;
    std::vector<int> order;  // The inverse of `label`.
    int labelled = 0;
    int taken = 0;                          // Points with labels from here on are waiting.
    std::vector<std::array<int, 2>> queue;  // A direction, and the first point of a cycle.
    std::vector<int> is_queued;             // By cycle, then by direction.
  };

  void FindStarts(const Tau& tau);
  int CompareWalks(const Tau& tau);
  void AddAutomorphism();

  std::vector<int> starts_;
  Walk best_;
  Walk trial_;
  std::vector<Permutation> generators_;
  std::vector<int> orbit_;
  int automorphism_order_ = 1;
};

}  // namespace bitrade

#endif  // COMMON_BITRADE_CANONICAL_H_
