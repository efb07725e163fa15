// The second half of a kernel: tries every outer triangle at once, one in each vector lane. See
// kernel.h. Thread-safe.

#ifndef COMMON_DISSECTION_LANE_SOLVER_H_
#define COMMON_DISSECTION_LANE_SOLVER_H_

#include <array>
#include <cstdint>
#include <cstring>
#include <span>

#include "common/dissection/kernel.h"
#include "common/dissection/network_builder.h"

namespace bitrade::dissection {

// `Target` gives kBytes, the bytes in a vector, and ZeroLanes, a bit for each lane that holds 0.
// One solver takes as many arcs as a vector has lanes, in both halves.
template <typename Target, typename Word>
class LaneSolver {
 public:
  static Outcome Solve(const Network& network, std::span<const PowerTest<Word>> tests,
                       Lanes<Word>& lanes) {
    Outcome outcome{};
    for (int start = 0; start < network.size; start += kWidth) {
      LaneSolver solver(network, start, lanes);
      solver.Place();
      if (!solver.MeasurePieces()) continue;
      solver.FindSides(tests);
      solver.Credit(outcome);
      solver.FindPerfect(outcome);
    }
    return outcome;
  }

 private:
  static constexpr int kWidth = Target::kBytes / sizeof(Word);
  using Vector [[gnu::vector_size(Target::kBytes)]] = Word;
  using Pair = Vector[2];  // By half.

  static Vector All(Word value) { return Vector{} + value; }
  static Vector Ones() { return ~Vector{}; }
  // It is 0 wherever either is, so it gathers tests for 0.
  static Vector Min(Vector a, Vector b) { return a < b ? a : b; }
  static Vector Max(Vector a, Vector b) { return a < b ? b : a; }
  static Vector Load(const Word* from) {
    Vector value;
    std::memcpy(&value, from, sizeof value);
    return value;
  }
  static void Store(Vector value, Word* to) { std::memcpy(to, &value, sizeof value); }

  LaneSolver(const Network& network, int start, Lanes<Word>& lanes)
      : network_(network), lanes_(lanes), start_(start) {}

  Vector X(int vertex, int half) const { return Load(&lanes_.coordinate[vertex][half][start_]); }
  void SetX(int vertex, int half, Vector x) { Store(x, &lanes_.coordinate[vertex][half][start_]); }
  uint64_t Zeros(Vector value) const { return Target::ZeroLanes(value) << start_; }

  // All ones in the lane whose outer triangle is beside `arc`, and 0 in the others.
  Vector LaneOf(int arc) const {
    static constexpr auto kOne = [] {
      std::array<Word, size_t{2} * kMaxLanes> row{};
      row[kMaxLanes] = static_cast<Word>(-1);
      return row;
    }();
    return Load(&kOne[kMaxLanes + start_ - arc]);
  }

  Vector Corners(int half) const {
    Word corners[kWidth];
    for (int i = 0; i < kWidth; ++i) corners[i] = network_.corners[half][start_ + i];
    return Load(corners);
  }

  // Gives every vertex its coordinate.
  void Place() {
    const int order = network_.first[1] - 1;
    // In the lane of each arc: 1 at its head, and -1 at its tail.
    Vector flow[kMaxRare];
    const Vector heads = Corners(0);
    const Vector tails = Corners(1);
    for (Word v = 0; v < static_cast<Word>(order); ++v)
      flow[v] = reinterpret_cast<Vector>((tails == v) - (heads == v));
    for (int i = 0; i < order; ++i) {
      Pair x = {};
      for (int j = 0; j < order; ++j) {
        x[0] += flow[j] * static_cast<Word>(network_.adjugate[i][j]);
        x[1] -= flow[j] * static_cast<Word>(network_.adjugate[j][i]);
      }
      for (int half = 0; half < 2; ++half) SetX(i, half, x[half]);
    }
    for (int half = 0; half < 2; ++half) {
      SetX(order, half, Vector{});
      SetX(order + 1, half, Vector{});
    }
    for (const Step& step : std::span(network_.tree).first(network_.size - order)) {
      const Arc& arc = network_.arcs[step.arc];
      const Vector sum = LaneOf(step.arc) & outer_side_;
      for (int half = 0; half < 2; ++half)
        SetX(step.to, half, sum - X(arc.corner[half], half) - X(step.from, half));
    }
  }

  // Finds the signed side of each piece. False if every choice gives one the side 0.
  bool MeasurePieces() {
    Pair least = {Ones(), Ones()};
    for (int a = 0; a < network_.size; ++a) {
      const Arc& arc = network_.arcs[a];
      const Vector sum = LaneOf(a) & outer_side_;
      for (int half = 0; half < 2; ++half) {
        pieces_[a][half] = sum + X(arc.corner[1 - half], half) - X(arc.corner[half], half);
        least[half] = Min(least[half], pieces_[a][half]);
      }
    }
    // A lane past the last arc has every coordinate 0, so it drops out here too.
    for (int half = 0; half < 2; ++half) proper_[half] = Zeros(Vector{}) & ~Zeros(least[half]);
    return (proper_[0] | proper_[1]) != 0;
  }

  // The side in lowest terms is D without the factors that it shares with all of colour 0.
  void FindSides(std::span<const PowerTest<Word>> tests) {
    Pair side = {All(1), All(1)};
    for (const PowerTest<Word>& test : tests) {
      Pair most = {};
      for (int v = 0; v < network_.first[1] - 1; ++v) {
        // Adding D makes it no less than 0.
        for (int half = 0; half < 2; ++half)
          most[half] = Max(most[half], (X(v, half) + outer_side_) * test.multiplier);
      }
      for (int half = 0; half < 2; ++half)
        side[half] = most[half] > test.limit ? side[half] * test.prime : side[half];
    }
    for (int half = 0; half < 2; ++half) Store(side[half], &lanes_.side[half][start_]);
  }

  // Finds the lanes in which two vertices of one colour have the same coordinate, and so lie on one
  // line. If they also share a neighbour, it runs through a point of six pieces between them.
  void FindCollinear(int colour, Choices& collinear, Choices& crossed) const {
    Pair any = {Ones(), Ones()};
    Pair sharing = {Ones(), Ones()};
    for (int v = network_.first[colour] + 1; v < network_.first[colour + 1]; ++v) {
      const Pair x = {X(v, 0), X(v, 1)};
      for (int u = network_.first[colour]; u < v; ++u) {
        const Vector apart = All((network_.neighbours[u] & network_.neighbours[v]) == 0);
        for (int half = 0; half < 2; ++half) {
          const Vector difference = x[half] ^ X(u, half);
          any[half] = Min(any[half], difference);
          sharing[half] = Min(sharing[half], difference | apart);
        }
      }
    }
    for (int half = 0; half < 2; ++half) {
      collinear[half] |= Zeros(any[half]);
      crossed[half] = Zeros(sharing[half]) & proper_[half];
    }
  }

  // The weights of source_rule.h, by colour.
  void Weigh(Pair (&weights)[3]) const {
    Pair outer[2] = {};
    Pair total[2] = {};
    for (int a = 0; a < network_.size; ++a) {
      const Arc& arc = network_.arcs[a];
      for (int c = 0; c < 2; ++c) {
        for (int half = 0; half < 2; ++half) {
          const Vector x = X(arc.end[c], half);
          outer[c][half] |= x & LaneOf(a);
          total[c][half] += x;
        }
      }
    }
    const auto size = static_cast<Word>(network_.size);
    for (int half = 0; half < 2; ++half) {
      for (int c = 0; c < 2; ++c) weights[c + 1][half] = outer[c][half] * size - total[c][half];
      // A piece's offsets and its side sum to D, and so do all the signed sides.
      weights[0][half] = outer_side_ * size - outer_side_ - weights[1][half] - weights[2][half];
    }
  }

  void Credit(Outcome& outcome) const {
    Choices collinear{};
    std::array<Choices, 3> through;
    for (int c = 0; c < 3; ++c) FindCollinear(c, collinear, through[(c + 2) % 3]);
    Pair weights[3];
    Weigh(weights);
    for (int half = 0; half < 2; ++half) {
      outcome.separated[half] |= proper_[half] & ~collinear[half];
      outcome.credited[half] |=
          proper_[half] & ~(through[0][half] | through[1][half] | through[2][half]);
      const Vector most = Max(weights[0][half], Max(weights[1][half], weights[2][half]));
      std::array<uint64_t, 3> heaviest;
      for (int c = 0; c < 3; ++c) heaviest[c] = Zeros(weights[c][half] ^ most);
      for (int c = 0; c < 3; ++c) {
        const int k = (c + 1) % 3;
        const int l = (c + 2) % 3;
        const uint64_t leading =
            through[c][half] & ~through[k][half] & ~through[l][half] & heaviest[c];
        outcome.credited[half] |= leading & ~(heaviest[k] | heaviest[l]);
        outcome.tied[c][half] |= leading & (heaviest[k] | heaviest[l]);
      }
    }
  }

  // Perfect dissections are rare, so this nearly always ends early.
  void FindPerfect(Outcome& outcome) const {
    Choices distinct = proper_;
    for (int a = network_.size - 2; a >= 0 && (distinct[0] | distinct[1]) != 0; --a) {
      Pair least = {Ones(), Ones()};
      for (int b = a + 1; b < network_.size; ++b) {
        for (int half = 0; half < 2; ++half)
          least[half] = Min(least[half], pieces_[a][half] ^ pieces_[b][half]);
      }
      for (int half = 0; half < 2; ++half) distinct[half] &= ~Zeros(least[half]);
    }
    for (int half = 0; half < 2; ++half) outcome.perfect[half] |= distinct[half];
  }

  const Network& network_;
  Lanes<Word>& lanes_;
  const int start_;  // The first lane.
  const Vector outer_side_ = All(static_cast<Word>(network_.determinant));
  Pair pieces_[kMaxSize];  // The signed side of the piece beside each arc.
  Choices proper_;         // The lanes in which no piece has the side 0.
};

template <typename Target>
constexpr Kernel MakeKernel() {
  return {&NetworkBuilder<Target>::Prepare, &LaneSolver<Target, uint16_t>::Solve,
          &LaneSolver<Target, uint32_t>::Solve};
}

}  // namespace bitrade::dissection

#endif  // COMMON_DISSECTION_LANE_SOLVER_H_
