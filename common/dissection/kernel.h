// What passes between the generator and its kernels, one for each instruction set. Plain values.
//
// Call the rarest colour of a triangulation colour 0. Each edge between the other two colours has a
// triangle of each half beside it, and is an "arc" from the colour-0 corner of the second half's to
// that of the first half's. Let L be the Laplacian of those arcs without its last row and column,
// and D its determinant. With the outer triangle of side D beside arc a, the coordinates of colour
// 0 are the difference of two columns of L's adjugate (two rows, for the second half), and the
// others follow along a spanning tree. So every choice of outer triangle takes the same steps, and
// has a vector lane of its own: lane a.
//
// Widths. A row of L is a sum of rows of a digraph's incidence matrix, one for each arc out of its
// vertex, and every minor of such a matrix is 0, 1 or -1. So no minor of L exceeds the product of
// the out-degrees, which sum to at most 40: that is kMaxMinor. Elimination multiplies two minors,
// which a double holds exactly. Lanes wrap round, but each value that is compared is a difference
// of at most 2D tested against 0, or a weight from 0 to size * D. So a lane is wide enough if it
// holds size * D. One of 32 bits always does, and one of 16 is used when it does.

#ifndef COMMON_DISSECTION_KERNEL_H_
#define COMMON_DISSECTION_KERNEL_H_

#include <array>
#include <cstdint>
#include <span>

#include "common/bitrade/triangulation.h"

namespace bitrade::dissection {

inline constexpr int64_t kMaxMinor = int64_t{4} * 531'441;  // 4 * 3^12
static_assert(kMaxSize == 40, "kMaxMinor is the greatest product of numbers that sum to 40");
static_assert(4 * kMaxMinor * kMaxMinor < int64_t{1} << 53 && kMaxSize * kMaxMinor < UINT32_MAX);

inline constexpr int kMaxVertices = kMaxSize + 2;
inline constexpr int kMaxRare = kMaxVertices / 3;  // Vertices of colour 0.
inline constexpr int kMatrixColumns = 16;
inline constexpr int kMaxLanes = 64;

// A set of arcs, and so of lanes, for each half.
using Choices = std::array<uint64_t, 2>;

// The vertices are numbered afresh: all of colour 0, then 1, then 2.
struct Arc {
  std::array<uint8_t, 2> corner;  // Of colour 0, in each half.
  std::array<uint8_t, 2> end;     // Of colours 1 and 2.
};

// An arc of the spanning tree, and which of its ends is new.
struct Step {
  uint8_t arc;
  uint8_t from;
  uint8_t to;
};

// What all the choices in one species share.
struct Network {
  int size;
  int rare_colour;           // In the triangulation. Arc a is beside its triangle 2a.
  std::array<int, 4> first;  // The first vertex of each colour, and the end of them all.
  std::array<Arc, kMaxSize> arcs;
  std::array<std::array<uint8_t, kMaxLanes>, 2> corners;  // Again, by half and lane; then zeros.
  std::array<uint64_t, kMaxVertices> neighbours;          // Those of the colour before.
  std::array<Step, kMaxSize> tree;  // From the first vertex of colour 1 to all of colours 1 and 2.
  uint32_t determinant;
  alignas(64) std::array<std::array<int32_t, kMatrixColumns>, kMaxRare> adjugate;
};

// A power of `prime` divides x exactly when x * multiplier, wrapped round, is at most `limit`.
template <typename Word>
struct PowerTest {
  Word prime;
  Word multiplier;
  Word limit;
};

template <typename Word>
struct Lanes {
  using Row = std::array<std::array<Word, kMaxLanes>, 2>;  // By half and lane.

  alignas(64) std::array<Row, kMaxVertices> coordinate;  // With the outer side D.
  Row side;                                              // In lowest terms.
};

// Each set leaves out the choices that give a piece the side 0.
struct Outcome {
  Choices credited;  // By source_rule.h, whatever the automorphisms.
  // By colour: it runs through every point of six pieces, and ties for the greatest weight.
  std::array<Choices, 3> tied;
  Choices separated;
  Choices perfect;
};

struct Kernel {
  // Requires a test for each power of a prime that divides D, and lanes that hold size * D.
  template <typename Word>
  using Solve = Outcome (*)(const Network&, std::span<const PowerTest<Word>>, Lanes<Word>&);

  void (*prepare)(const Triangulation&, Network&);
  Solve<uint16_t> solve_narrow;
  Solve<uint32_t> solve_wide;
};

extern const Kernel kPortableKernel;
// On x86-64 only.
extern const Kernel kAvx2Kernel;
extern const Kernel kAvx512Kernel;

}  // namespace bitrade::dissection

#endif  // COMMON_DISSECTION_KERNEL_H_
