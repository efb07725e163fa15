#include "common/search/filter/filtered_search.h"

#include <cstdint>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "common/search/species/code.h"

namespace bitrade {
namespace {

// Counts species with equal summaries together, which is much cheaper than a Tally for each.
class MatchCounter {
 public:
  void Add(const SpeciesSummary& species) {
    uint64_t key = 0;
    for (const int field : {species.shape.rows, species.shape.columns, species.shape.symbols,
                            species.automorphisms, species.classes}) {
      key = key << 8 | static_cast<uint8_t>(field);
    }
    ++groups_.try_emplace(key, species, 0).first->second.second;
  }

  Tally ToTally(const Filter& filter) const {
    Tally matches;
    for (const auto& [key, group] : groups_) filter.AddMatches(group.first, group.second, matches);
    return matches;
  }

 private:
  absl::flat_hash_map<uint64_t, std::pair<SpeciesSummary, uint64_t>> groups_;
};

}  // namespace

absl::StatusOr<Findings> FilteredSearch(const Search& search, const Filter& filter,
                                        std::span<const Node> nodes, const Limits& limits,
                                        size_t max_kept) {
  Findings findings;
  MatchCounter counter;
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
  findings.matches = counter.ToTally(filter);
  findings.remaining = std::move(exploration->remaining);
  return findings;
}

}  // namespace bitrade
