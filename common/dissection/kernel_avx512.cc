#include <immintrin.h>

#include "common/dissection/lane_solver.h"

namespace bitrade::dissection {
namespace {

struct Avx512 {
  static constexpr int kBytes = 64;

  template <typename Vector>
  static uint64_t ZeroLanes(Vector vector) {
    const auto bits = reinterpret_cast<__m512i>(vector);
    return sizeof vector[0] == 2 ? _mm512_testn_epi16_mask(bits, bits)
                                 : _mm512_testn_epi32_mask(bits, bits);
  }
};

}  // namespace

constinit const Kernel kAvx512Kernel = MakeKernel<Avx512>();

}  // namespace bitrade::dissection
