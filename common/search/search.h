// A search is a forest whose nodes are spherical bitrades, each found exactly once. This interface
// is all that the queue knows of an engine. Every method may be called from many threads at once.

#ifndef COMMON_SEARCH_SEARCH_H_
#define COMMON_SEARCH_SEARCH_H_

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/triangulation.h"
#include "common/search/inquiry.h"
#include "common/search/tally.h"

namespace bitrade {

// A node's canonical form, as bytes that only its engine reads. On a frontier it stands for its
// whole subtree, itself included.
using Node = std::string;

inline constexpr size_t kMaxNodeBytes = 128;

// When an exploration hands back work. Whatever the limits, it counts at least its first node, so
// feeding the remainder back in always ends.
struct Limits {
  // No exploration hands back more than max_remaining + kMaxUnwound nodes besides those it was
  // given.
  static constexpr size_t kMaxUnwound = 4096;

  // Nodes this many steps below a given node are handed back, uncounted. At least 1; a depth of 1
  // counts the given nodes and hands back their children.
  int depth = std::numeric_limits<int>::max();
  // The exploration stops once the depth limit has set this many nodes aside.
  size_t max_remaining = std::numeric_limits<size_t>::max();
  // If set, polled every few microseconds, and between any two calls of a visitor. True stops the
  // exploration.
  std::function<bool()> should_stop;
};

// The given subtrees are exactly the nodes in `tally` plus the subtrees under `remaining`.
struct Exploration {
  Tally tally;
  std::vector<Node> remaining;
};

// The cohorts hold exactly the species in `tally`.
struct SurveyResult : Exploration {
  std::vector<Cohort> cohorts;
};

// Sees one class of each species that is counted. The arguments last only for the call.
using Visitor = std::function<void(const Triangulation&, const SpeciesSummary&)>;

class Search {
 public:
  virtual ~Search() = default;

  // The roots of every size up to the maximum, smallest first.
  virtual std::vector<Node> Roots() const = 0;

  // The size of `node`, or InvalidArgument unless it is the canonical form of a node of this
  // search. Safe on any bytes.
  virtual absl::StatusOr<int> CheckNode(const Node& node) const = 0;

  // The node that has `node` as a child; nothing for a root. Requires that CheckNode accepts
  // `node`.
  virtual std::optional<Node> Parent(const Node& node) const = 0;

  // Searches under `nodes`, in order. Fails, before any visit, if CheckNode refuses one of them.
  // `visitor` may be empty, which is much faster.
  virtual absl::StatusOr<Exploration> Explore(std::span<const Node> nodes, const Limits& limits,
                                              const Visitor& visitor) const = 0;

  // The same search, which also sorts what it counts into cohorts and visits species in batches
  // (inquiry.h). This version is built on Explore; the species engine's is far faster.
  virtual absl::StatusOr<SurveyResult> Survey(std::span<const Node> nodes, const Limits& limits,
                                              const Inquiry& inquiry) const;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_SEARCH_H_
