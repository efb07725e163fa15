// Counts species with equal summaries together, which is much cheaper than adding each to a Tally.
// Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_COUNTER_H_
#define COMMON_SEARCH_SPECIES_COUNTER_H_

#include <cstdint>
#include <unordered_map>
#include <utility>

#include "common/search/tally.h"

namespace bitrade {

class SpeciesCounter {
 public:
  void Add(const SpeciesSummary& species) {
    uint64_t key = 0;
    for (const int field : {species.shape.rows, species.shape.columns, species.shape.symbols,
                            species.automorphisms, species.classes}) {
      key = key << 8 | static_cast<uint8_t>(field);
    }
    ++groups_.try_emplace(key, species, 0).first->second.second;
  }

  // Calls visit(summary, count) for each group, in no particular order.
  template <typename Visit>
  void ForEach(Visit visit) const {
    for (const auto& [key, group] : groups_) visit(group.first, group.second);
  }

 private:
  std::unordered_map<uint64_t, std::pair<SpeciesSummary, uint64_t>> groups_;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_SPECIES_COUNTER_H_
