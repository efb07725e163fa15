// What a caller asks of every species that a search counts, and what comes back. Plain values.
//
// Species with equal traits form a "cohort", so a question about traits alone is asked once for
// each cohort. For example, the cohorts under the measure max_degree are all that a histogram of
// maximum degrees needs. Any other question needs a visitor.

#ifndef COMMON_SEARCH_INQUIRY_H_
#define COMMON_SEARCH_INQUIRY_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

#include "common/bitrade/triangulation.h"
#include "common/search/traits.h"

namespace bitrade {

// The sides of a shape may come in any order, so two cohorts can differ in that alone.
struct Cohort {
  Traits traits;
  uint64_t species = 0;   // How many were counted: at least 1.
  Triangulation witness;  // One class of the first of them, with the shape in `traits`.
};

// One class of a species, with the shape in `traits`.
struct Specimen {
  Triangulation graph;
  const Traits* traits = nullptr;
  // The position of its cohort in the result, which is also how many calls of Inquiry::select came
  // before that cohort's.
  size_t cohort = 0;
};

struct Inquiry {
  Measures measures;

  // If set, sees each species that is counted and selected, once. Sizes may be mixed in a batch.
  // The specimens last only for the call, and their traits until the survey returns.
  std::function<void(std::span<const Specimen>)> visit;
  // The most specimens in a batch: at least 1. Limits::should_stop is polled after each full batch,
  // and if it is true then, nothing more is visited.
  size_t batch_size = 32;
  // If set, asked once for each cohort, when its first species is counted. False spares `visit` the
  // whole cohort, at no cost for each species. The cohort is still counted.
  std::function<bool(const Traits&)> select;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_INQUIRY_H_
