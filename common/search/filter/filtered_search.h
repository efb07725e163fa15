// One job's work: a search, with a filter applied to what it finds. Thread-safe.

#ifndef COMMON_SEARCH_FILTER_FILTERED_SEARCH_H_
#define COMMON_SEARCH_FILTER_FILTERED_SEARCH_H_

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/search/filter/filter.h"
#include "common/search/search.h"
#include "common/search/tally.h"

namespace bitrade {

struct Findings {
  // Everything that was counted, matching or not.
  Tally tally;
  // The matching species and their matching classes. An empty filter matches everything if matches
  // are kept, and leaves this empty if not. The paper engine credits all of a species' matches to
  // the job that meets its least class, so there `matches` may exceed `tally` within one job.
  Tally matches;
  // If matches are kept, the species::Encode code of every species in `matches`.
  std::vector<std::string> kept;
  // As in Exploration.
  std::vector<Node> remaining;
};

// Explores `nodes` as Search::Explore does. A `max_kept` of 0 keeps nothing. Otherwise the
// exploration stops once it has kept that many and hands back the rest, so no match is dropped.
absl::StatusOr<Findings> FilteredSearch(const Search& search, const Filter& filter,
                                        std::span<const Node> nodes, const Limits& limits,
                                        size_t max_kept);

}  // namespace bitrade

#endif  // COMMON_SEARCH_FILTER_FILTERED_SEARCH_H_
