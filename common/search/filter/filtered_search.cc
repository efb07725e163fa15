#include "common/search/filter/filtered_search.h"

#include <cstdint>
#include <utility>

#include "common/search/species/code.h"
#include "common/search/species_counter.h"

namespace bitrade {

absl::StatusOr<Findings> FilteredSearch(const Search& search, const Filter& filter,
                                        std::span<const Node> nodes, const Limits& limits,
                                        size_t max_kept) {
  Findings findings;
  SpeciesCounter counter;
  Visitor visitor;
  if (!filter.empty() || max_kept > 0) {
    visitor = [&](const Triangulation& graph, const SpeciesSummary& summary) {
      if (!filter.Matches(graph, summary)) return;
      counter.Add(summary);
      if (max_kept > 0) findings.kept.push_back(species::Encode(graph));
    };
  }
  Limits bounded = limits;
  if (max_kept > 0) {
    bounded.should_stop = [&] {
      return findings.kept.size() >= max_kept || (limits.should_stop && limits.should_stop());
    };
  }

  absl::StatusOr<Exploration> exploration = search.Explore(nodes, bounded, visitor);
  if (!exploration.ok()) return exploration.status();
  findings.tally = std::move(exploration->tally);
  counter.ForEach([&](const SpeciesSummary& species, uint64_t count) {
    filter.AddMatches(species, count, findings.matches);
  });
  findings.remaining = std::move(exploration->remaining);
  return findings;
}

}  // namespace bitrade
