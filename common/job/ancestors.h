// Relates the nodes that a job hands back to the nodes that it was given. Thread-safe.

#ifndef COMMON_JOB_ANCESTORS_H_
#define COMMON_JOB_ANCESTORS_H_

#include <set>
#include <span>

#include "absl/status/statusor.h"
#include "common/search/search.h"

namespace bitrade {

// Every node on a path from one of `tops` down to one of `cuts`, the cuts left out. InvalidArgument
// unless the cuts' subtrees are disjoint and lie within those of the tops. Requires nodes that
// CheckNode accepts, and tops with disjoint subtrees.
absl::StatusOr<std::set<Node>> Ancestors(const Search& search, std::span<const Node> tops,
                                         std::span<const Node> cuts);

}  // namespace bitrade

#endif  // COMMON_JOB_ANCESTORS_H_
