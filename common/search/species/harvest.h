// What one exploration has found so far, and whether it should go on. Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_HARVEST_H_
#define COMMON_SEARCH_SPECIES_HARVEST_H_

#include <cstddef>

#include "common/search/code/code.h"
#include "common/search/pruner.h"
#include "common/search/search.h"

namespace bitrade::species {

class Harvest {
 public:
  // The arguments must outlive it.
  Harvest(Pruner pruner, const Limits& limits, const Visitor& visitor)
      : pruner_(pruner), limits_(limits), visitor_(visitor) {}

  const Pruner& pruner() const { return pruner_; }
  const Visitor& visitor() const { return visitor_; }
  Exploration& found() { return found_; }

  bool stopped() const { return stopped_; }
  void Poll() { stopped_ = stopped_ || (limits_.should_stop && limits_.should_stop()); }

  // Leaves a node and its subtree uncounted.
  void HandBack(const Triangulation& graph) {
    found_.remaining.push_back(Encode(graph));
    stopped_ = stopped_ || found_.remaining.size() >= limits_.max_remaining;
  }

 private:
  const Pruner pruner_;
  const Limits& limits_;
  const Visitor& visitor_;
  Exploration found_;
  bool stopped_ = false;
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_HARVEST_H_
