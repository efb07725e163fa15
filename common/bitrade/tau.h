// A separated latin bitrade of any size and genus, as three permutations τ1, τ2, τ3 of its cells.
// The cycles of τ1 are its rows, those of τ2 its columns, and those of τ3 its symbols. Plain
// values: const methods and free functions may be called from many threads at once.
//
// Points are numbered from 0, and directions 0, 1, 2 stand for τ1, τ2, τ3. Permutations compose
// from left to right. The conditions are:
//   (T1) τ1 τ2 τ3 is the identity;
//   (T2) cycles of different directions share at most one point;
//   (T3) no direction fixes a point;
//   (T4) every point can be reached from every other.

#ifndef COMMON_BITRADE_TAU_H_
#define COMMON_BITRADE_TAU_H_

#include <array>
#include <compare>
#include <optional>
#include <vector>

#include "common/bitrade/shape.h"

namespace bitrade {

// Sends x to permutation[x].
using Permutation = std::vector<int>;
using PermutationTriple = std::array<Permutation, 3>;

// The directions j + 1 and j + 2, modulo 3.
constexpr int NextDirection(int direction) { return direction == 2 ? 0 : direction + 1; }
constexpr int PreviousDirection(int direction) { return direction == 0 ? 2 : direction - 1; }

// Why three lists are not a bitrade. Fields that a kind does not mention are 0.
struct TauViolation {
  enum class Kind {
    kEmpty,
    // List `direction` is not as long as the first (`point` is where the shorter ends), or sends
    // `point` out of range or to the image of an earlier point.
    kNotPermutation,
    // (T1): the product moves `point`.
    kProductNotIdentity,
    // (T2): `point` and `other_point` share a cycle in `direction` and in `other_direction`.
    kCyclesMeetTwice,
    // (T3): `direction` fixes `point`.
    kFixedPoint,
  };

  Kind kind = Kind::kEmpty;
  int direction = 0;
  int point = 0;
  int other_direction = 0;
  int other_point = 0;

  friend bool operator==(const TauViolation&, const TauViolation&) = default;
};

// Nothing if the lists are permutations that meet (T1)-(T3). Safe on any input; linear time.
std::optional<TauViolation> FindViolation(const PermutationTriple& permutations);

// Where a slide is made; see slide.h. Ordered by direction, then by point.
struct Slide {
  int direction = 0;
  int point = 0;

  friend auto operator<=>(const Slide&, const Slide&) = default;
};

// Meets (T1)-(T3), unless default-constructed, when it has no points.
class Tau {
 public:
  Tau() = default;
  // Requires that FindViolation finds nothing.
  explicit Tau(const PermutationTriple& permutations);

  int size() const { return static_cast<int>(points_.size()); }
  Shape shape() const { return {cycle_count_[0], cycle_count_[1], cycle_count_[2]}; }
  int CycleCount(int direction) const { return cycle_count_[direction]; }

  int Image(int direction, int point) const { return points_[point].image[direction]; }
  int Preimage(int direction, int point) const {
    return Image(PreviousDirection(direction), Image(NextDirection(direction), point));
  }

  // The row, column or symbol of `point`, from 0 to CycleCount(direction) - 1. The constructor
  // numbers cycles in the order of their least points.
  int Cycle(int direction, int point) const { return points_[point].cycle[direction]; }
  int CycleLength(int direction, int point) const {
    return lengths_[Cycle(direction, point)][direction];
  }

  PermutationTriple Permutations() const;

  // Equal as labelled permutations. For τ-isomorphism, compare canonical forms.
  friend bool operator==(const Tau& a, const Tau& b);

 private:
  // These two keep the index of cycles up to date, which is far cheaper than making it again.
  friend void Expand(Slide slide, Tau& tau);
  friend void Invert(Tau& tau);

  struct Point {
    std::array<int, 3> image;
    std::array<int, 3> cycle;
  };

  void AddCycle(int direction, int length);

  std::vector<Point> points_;
  std::vector<std::array<int, 3>> lengths_;  // By cycle, then by direction.
  std::array<int, 3> cycle_count_{};
};

// The cycles of one direction, each starting at its least point, in the order of those points.
std::vector<std::vector<int>> Cycles(const Tau& tau, int direction);

// The same bitrade with each point x renamed label[x]. Requires a permutation of the points.
Tau Relabel(const Tau& tau, const Permutation& label);

// The points of each component in increasing order, and components in the order of their least.
std::vector<std::vector<int>> ComponentPoints(const Tau& tau);

// Each component as a bitrade: point i of component c is ComponentPoints(tau)[c][i].
std::vector<Tau> Components(const Tau& tau);

// Condition (T4).
bool IsConnected(const Tau& tau);

// The genus of its surface, or the sum over the surfaces of its components. Never negative.
int Genus(const Tau& tau);

// Connected, and of genus 0.
bool IsSpherical(const Tau& tau);

// Exchanges the two halves: [τ1⁻¹, τ2⁻¹, τ2 τ1]. Each point keeps its row and its column.
void Invert(Tau& tau);
Tau Inverse(Tau tau);

// Which of row (0), column (1) and symbol (2) takes each of the three roles.
using Roles = std::array<int, 3>;
inline constexpr std::array<Roles, 6> kAllRoles = {
    {{0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}, {1, 0, 2}}};

// The bitrade with an entry (e[roles[0]], e[roles[1]], e[roles[2]]) for each entry e, in the same
// half. Points keep their numbers. Requires one of kAllRoles.
Tau Conjugate(const Tau& tau, const Roles& roles);

// Whether some direction has just two cycles.
bool IsBicyclic(const Tau& tau);

// The one connected class with two cycles in `direction`. Requires an even size from 4. At size 4
// the three directions give the same class, the intercalate.
Tau Bicyclic(int size, int direction);

}  // namespace bitrade

#endif  // COMMON_BITRADE_TAU_H_
