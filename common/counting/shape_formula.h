// The exact number of classes of each shape, from generating functions and with no search. Like
// formulas.h it certifies a run, and no search may take a result from it. Thread-safe.

#ifndef COMMON_COUNTING_SHAPE_FORMULA_H_
#define COMMON_COUNTING_SHAPE_FORMULA_H_

#include "common/search/tally.h"

namespace bitrade {

// The `by_shape` and `classes` that a complete search to `max_size` finds; the rest of each census
// is empty. Requires a size from kMinSize to kMaxSize. The first call for a size computes it.
const Tally& ClassesByShape(int max_size);

}  // namespace bitrade

#endif  // COMMON_COUNTING_SHAPE_FORMULA_H_
