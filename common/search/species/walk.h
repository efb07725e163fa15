// Walks subtrees of the species tree, depth first, on one kernel. Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_WALK_H_
#define COMMON_SEARCH_SPECIES_WALK_H_

#include <memory>
#include <span>

#include "common/bitrade/triangulation.h"
#include "common/search/code/orbits.h"
#include "common/search/instruction_set.h"
#include "common/search/species/survey_state.h"

namespace bitrade::species {

class Walk {
 public:
  virtual ~Walk() = default;

  // Counts `top`, and its descendants of sizes below `cutoff`; those of that size are handed back,
  // as is everything uncounted once the survey has stopped. Requires top.size < cutoff, a top that
  // is not pruned, and the orbit of one of its flags.
  virtual void Descend(const Triangulation& top, std::span<const Flag> orbit, int cutoff) = 0;
};

// `survey` must outlive the walk. Requires a supported instruction set.
std::unique_ptr<Walk> MakeWalk(InstructionSet instruction_set, int max_size, SurveyState& survey);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_WALK_H_
