#include "examples/barnette/hamiltonian.h"

#include <array>
#include <cstdint>
#include <numeric>

namespace barnette {
namespace {

constexpr int kMaxVertices = 2 * bitrade::kMaxSize;

// Edges chosen for the cycle, which form paths, and edges ruled out. A cycle uses two of the three
// edges at each vertex, so most decisions force others. Small enough to copy at each guess.
class Choices {
 public:
  Choices(int vertices, const Neighbours& neighbours)
      : neighbours_(&neighbours), vertices_(vertices) {
    std::iota(other_end_.begin(), other_end_.end(), 0);
  }

  // Completes the cycle if that can be done. Guesses at `v` first.
  bool Complete(int v) {
    while (chosen_count_ < vertices_) {
      while (Open(v) == 0) v = (v + 1) % vertices_;
      const int slot = FirstSlot(Open(v));
      Choices guess = *this;
      if (guess.Choose(v, slot) && guess.Complete(guess.last_end_)) {
        *this = guess;
        return true;
      }
      if (!RuleOut(v, slot)) return false;
    }
    return true;
  }

  std::vector<int> Cycle() const {
    std::vector<int> cycle;
    cycle.reserve(vertices_);
    for (int v = 0, slot = FirstSlot(chosen_[0]); std::ssize(cycle) < vertices_;) {
      cycle.push_back(v);
      const int next = Neighbour(v, slot);
      slot = FirstSlot(chosen_[next] & ~Bit(next, v));
      v = next;
    }
    return cycle;
  }

 private:
  // The edges at a vertex are its slots 0, 1 and 2, and a set of them is three bits.
  static int FirstSlot(int slots) { return __builtin_ctz(slots); }
  int Neighbour(int v, int slot) const { return (*neighbours_)[slot][v]; }
  int Open(int v) const { return 7 & ~(chosen_[v] | ruled_out_[v]); }
  // The edge from v to w as a set of slots of v; empty if there is no such edge.
  int Bit(int v, int w) const {
    return int{Neighbour(v, 0) == w} | int{Neighbour(v, 1) == w} << 1 |
           int{Neighbour(v, 2) == w} << 2;
  }
  bool IsFull(int v) const { return (chosen_[v] & (chosen_[v] - 1)) != 0; }

  // These three return false on a contradiction. The first two require an open edge.
  bool Choose(int v, int slot) {
    const int w = Neighbour(v, slot);
    if (IsFull(v) || IsFull(w)) return false;
    const int a = other_end_[v];
    const int b = other_end_[w];
    chosen_[v] |= 1 << slot;
    chosen_[w] |= Bit(w, v);
    ++chosen_count_;
    if (a == w) return chosen_count_ == vertices_;

    other_end_[a] = b;
    other_end_[b] = a;
    last_end_ = b;
    // Joining the two ends now would close a cycle too soon.
    const int closing = Bit(a, b) & Open(a);
    if (closing != 0 && chosen_count_ < vertices_ - 1 && !RuleOut(a, FirstSlot(closing))) {
      return false;
    }
    return Propagate(v) && Propagate(w);
  }

  bool RuleOut(int v, int slot) {
    const int w = Neighbour(v, slot);
    if (ruled_out_[v] != 0 || ruled_out_[w] != 0) return false;
    ruled_out_[v] = 1 << slot;
    ruled_out_[w] = Bit(w, v);
    return Propagate(v) && Propagate(w);
  }

  bool Propagate(int v) {
    if (Open(v) != 0 && IsFull(v)) return RuleOut(v, FirstSlot(Open(v)));
    while (Open(v) != 0 && ruled_out_[v] != 0) {
      if (!Choose(v, FirstSlot(Open(v)))) return false;
    }
    return true;
  }

  const Neighbours* neighbours_;
  int vertices_;
  int chosen_count_ = 0;
  int last_end_ = 0;  // An end of the path that grew last.
  std::array<uint8_t, kMaxVertices> chosen_{};
  std::array<uint8_t, kMaxVertices> ruled_out_{};
  // For the end of a path, its other end. A vertex with no chosen edge is a path by itself.
  std::array<uint8_t, kMaxVertices> other_end_{};
};

}  // namespace

std::optional<std::vector<int>> FindHamiltonianCycle(int vertices, const Neighbours& neighbours) {
  Choices choices(vertices, neighbours);
  if (!choices.Complete(0)) return std::nullopt;
  return choices.Cycle();
}

}  // namespace barnette
