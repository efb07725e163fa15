// The memory of a walk's nodes. Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_NODE_STACK_H_
#define COMMON_SEARCH_SPECIES_NODE_STACK_H_

#include <cstddef>
#include <memory>
#include <utility>

#include "common/search/species/kernel.h"

namespace bitrade::species {

// The last levels hold 99% of the nodes. They are searched in batches, and always to the end, so
// that a stop does not hand back a crowd of tiny subtrees. Above them a batch is one parent.
inline constexpr int kBatchedLevels = 4;

// Room for the children of one batch at every size, even if every expansion were proposed. Few are,
// so most of its pages are never touched. A thread's next walk takes over those that were.
template <typename State>
class NodeStack {
 public:
  NodeStack() {
    if (!nodes_) nodes_ = std::make_unique_for_overwrite<State[]>(kParents * 3 * kMaxTriangles);
  }
  NodeStack(const NodeStack&) = delete;
  NodeStack& operator=(const NodeStack&) = delete;
  ~NodeStack() { Spare() = std::move(nodes_); }

  State* bottom() const { return nodes_.get(); }

 private:
  static constexpr size_t kParents = kMaxSize + kBatchedLevels * kBatchSize;

  static std::unique_ptr<State[]>& Spare() {
    thread_local std::unique_ptr<State[]> spare;
    return spare;
  }

  std::unique_ptr<State[]> nodes_ = std::move(Spare());
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_NODE_STACK_H_
