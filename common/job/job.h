// What a coordinator asks of a worker, and what comes back. Plain values.

#ifndef COMMON_JOB_JOB_H_
#define COMMON_JOB_JOB_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "absl/time/time.h"
#include "common/result/result.h"
#include "common/search/engine.h"
#include "common/search/filter/filter_spec.h"
#include "common/search/search.h"
#include "common/search/tally.h"

namespace bitrade {

// With kMaxNodeBytes, these keep every job and every result under 4 MiB.
inline constexpr size_t kMaxJobNodes = 1024;
inline constexpr size_t kMaxRemainingNodes = 16384;
inline constexpr size_t kMaxKeptPerJob = 8192;
// A histogram comes on top of that. This limits its ReportBytes.
inline constexpr size_t kMaxHistogramBytes = size_t{12} << 20;

// Everything that is fixed for the life of a run.
struct RunSpec {
  const Query& query() const { return filter; }

  SearchSpec search;
  Query filter;             // The whole query. Released programs know it by this name.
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
// Released programs fill it in by its members' names, so it spells out those of a Result.
struct JobResult {
  JobResult& set_counts(Result counts) {
    found = std::move(counts.found);
    matched = std::move(counts.matched);
    dissections = std::move(counts.dissections);
    histogram = std::move(counts.histogram);
    return *this;
  }
  Result counts() const { return {found, matched, dissections, histogram}; }

  Tally found;
  Tally matched;
  std::vector<std::string> kept;  // If Job::keep, the species::Encode code of each match.
  std::vector<Node> remaining;
  absl::Duration elapsed;
  DissectionTally dissections{};
  Histogram histogram{};
};

// The tally of the species that `run` would keep: without a filter, everything matches.
inline const Tally& Matches(const RunSpec& run, const Tally& found, const Tally& matched) {
  return run.query().selects() ? matched : found;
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
