#include "common/group/lane_adjugates.h"

namespace bitrade::group {

void SolvePortable(LaplacianBatch& batch) {
  using Doubles [[gnu::vector_size(16)]] = double;
  using Integers [[gnu::vector_size(8)]] = int32_t;
  LaneSolver<Doubles, Integers>::Solve(batch);
}

}  // namespace bitrade::group
