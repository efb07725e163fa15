// Says what a run would cost, by timing the user's query on random subtrees. Thread-safe.
//
// Each round walks down the tree with a few dozen nodes at a time, each of which has a weight: the
// number of nodes that it stands for. Some levels short of the maximum size it searches their whole
// subtrees, which gives a time for each class. The formula says how many classes there are; where
// none applies, the weights do.

#ifndef COMMON_ESTIMATE_ESTIMATE_H_
#define COMMON_ESTIMATE_ESTIMATE_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "common/query/question.h"
#include "common/search/engine.h"

namespace bitrade {

struct EstimateOptions {
  InstructionSet instruction_set = InstructionSet::kPortable;
  absl::Duration time = absl::Seconds(10);  // How long to sample.
  uint64_t seed = 0;
};

struct Estimate {
  // On one core like this one. The range is two standard errors, and a margin for what sampling
  // cannot see: the queue, and other work on the machine.
  double seconds = 0;
  double least_seconds = 0;
  double most_seconds = 0;

  double classes = 0;  // That the run would enter.
  bool classes_are_exact = false;
  double matches = 0;  // Species, or dissections if the query is of those. 0 unless it selects.
  uint64_t species_sampled = 0;
};

// Fails as Question::Explore does.
absl::StatusOr<Estimate> EstimateRun(const SearchSpec& spec, const Question& question,
                                     const EstimateOptions& options);

}  // namespace bitrade

#endif  // COMMON_ESTIMATE_ESTIMATE_H_
