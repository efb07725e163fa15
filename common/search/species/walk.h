// Walks subtrees of the species tree, depth first, on one kernel. Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_WALK_H_
#define COMMON_SEARCH_SPECIES_WALK_H_

#include <memory>

#include "common/bitrade/triangulation.h"
#include "common/search/instruction_set.h"
#include "common/search/species/harvest.h"

namespace bitrade::species {

class Walk {
 public:
  virtual ~Walk() = default;

  // Counts `top`, and its descendants of sizes below `cutoff`; those of that size are handed back,
  // as is everything uncounted once the harvest has stopped. Requires top.size < cutoff.
  virtual void Descend(const Triangulation& top, int cutoff) = 0;

  // Completes the harvest's tally. Call it once, last.
  virtual void Finish() = 0;
};

// `harvest` must outlive the walk. Requires a supported instruction set.
std::unique_ptr<Walk> MakeWalk(InstructionSet instruction_set, int max_size, Harvest& harvest);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_WALK_H_
