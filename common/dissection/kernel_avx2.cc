#include <immintrin.h>

#include "common/dissection/lane_solver.h"

namespace bitrade::dissection {
namespace {

struct Avx2 {
  static constexpr int kBytes = 32;

  template <typename Vector>
  static uint64_t ZeroLanes(Vector vector) {
    const auto zeros = reinterpret_cast<__m256i>(vector == 0);
    if (sizeof vector[0] == 4) return _mm256_movemask_ps(_mm256_castsi256_ps(zeros));
    return _mm_movemask_epi8(
        _mm_packs_epi16(_mm256_castsi256_si128(zeros), _mm256_extracti128_si256(zeros, 1)));
  }
};

}  // namespace

constinit const Kernel kAvx2Kernel = MakeKernel<Avx2>();

}  // namespace bitrade::dissection
