#include "common/group/lane_adjugates.h"

namespace bitrade::group {

void SolveAvx512(LaplacianBatch& batch) {
  using Doubles [[gnu::vector_size(64)]] = double;
  using Integers [[gnu::vector_size(32)]] = int32_t;
  LaneSolver<Doubles, Integers>::Solve(batch);
}

}  // namespace bitrade::group
