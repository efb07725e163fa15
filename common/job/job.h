// What a coordinator asks of a worker, and what comes back. Plain values.

#ifndef COMMON_JOB_JOB_H_
#define COMMON_JOB_JOB_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "absl/time/time.h"
#include "common/search/engine.h"
#include "common/search/filter/filter_spec.h"
#include "common/search/search.h"
#include "common/search/tally.h"

namespace bitrade {

// With kMaxNodeBytes, these keep every job and every result under 4 MiB.
inline constexpr size_t kMaxJobNodes = 1024;
inline constexpr size_t kMaxRemainingNodes = 16384;
inline constexpr size_t kMaxKeptPerJob = 8192;

// Everything that is fixed for the life of a run.
struct RunSpec {
  SearchSpec search;
  FilterSpec filter;
  uint64_t keep_limit = 0;  // The most matches to store. With no filter, everything matches.

  friend bool operator==(const RunSpec&, const RunSpec&) = default;
};

// The subtrees under `nodes`, less the subtrees under `excluded`.
struct Job {
  std::vector<Node> nodes;
  std::vector<Node> excluded;
  int depth_limit = 0;  // 0 for none.
  absl::Duration time_limit = absl::InfiniteDuration();
  bool keep = false;
};

// A job is exactly the nodes in `found` and the subtrees under `remaining`.
struct JobResult {
  Tally found;
  Tally matched;                  // Empty if the run has no filter.
  std::vector<std::string> kept;  // If Job::keep, the species::Encode code of each match.
  std::vector<Node> remaining;
  absl::Duration elapsed;
};

// The tally of the species that `run` would keep: without a filter, everything matches.
inline const Tally& Matches(const RunSpec& run, const Tally& found, const Tally& matched) {
  return run.filter.empty() ? found : matched;
}

inline uint64_t CountClasses(const Tally& tally) {
  uint64_t classes = 0;
  for (const auto& [size, census] : tally) classes += census.classes;
  return classes;
}

inline uint64_t CountSpecies(const Tally& tally) {
  uint64_t species = 0;
  for (const auto& [size, census] : tally) species += census.species;
  return species;
}

}  // namespace bitrade

#endif  // COMMON_JOB_JOB_H_
