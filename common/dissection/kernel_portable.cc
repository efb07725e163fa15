#include <bit>

#include "common/dissection/lane_solver.h"

namespace bitrade::dissection {
namespace {

// Every 64-bit processor has vectors of this size.
struct Portable {
  static constexpr int kBytes = 16;

  template <typename Vector>
  static uint64_t ZeroLanes(Vector vector) {
    Vector bits{};
    for (size_t lane = 0; lane < kBytes / sizeof vector[0]; ++lane) bits[lane] = 1U << lane;
    const auto words = std::bit_cast<std::array<uint64_t, 2>>(vector == 0 ? bits : Vector{});
    // The product sums the four quarters of a word in the top one.
    return (words[0] | words[1]) * 0x0001'0001'0001'0001 >> 48;
  }
};

}  // namespace

constinit const Kernel kPortableKernel = MakeKernel<Portable>();

}  // namespace bitrade::dissection
