#include "common/listing/subtree_source.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "common/util/status_macros.h"

namespace bitrade {
namespace {

constexpr size_t kBatchNodes = 32;
// Splitting by a few levels at once saves calls, and still holds few nodes.
constexpr int kLevelsAtOnce = 3;

// Deep enough for thousands of subtrees, yet so far above the listed size that finding them is a
// small share of the work.
int SubtreeSize(int size) { return std::max(size - 5, std::min(size, 17)); }

// Subtrees differ widely in size, so each part takes over a thousand. There are that many species
// of size 16, and about 3.5 times as many at each size after it.
int PartSize(int parts, int subtree_size) {
  int size = 16;
  for (int64_t served = 1; served < parts; served = served * 7 / 2) ++size;
  return std::min(size, subtree_size);
}

}  // namespace

SubtreeSource::SubtreeSource(const Search& search, int size, Part part)
    : search_(search),
      part_(part),
      subtree_size_(SubtreeSize(size)),
      part_size_(PartSize(part.count, subtree_size_)) {
  std::vector<Node> roots = search.Roots();
  for (Node& root : std::views::reverse(roots)) {
    const int root_size = search.CheckNode(root).value();
    if (root_size < part_size_ || part_.Contains(root)) {
      stack_.push_back({std::move(root), root_size});
    }
  }
}

absl::StatusOr<std::vector<Node>> SubtreeSource::Next() {
  const std::scoped_lock lock(mutex_);
  std::vector<Node> batch;
  while (batch.size() < kBatchNodes && !stack_.empty()) {
    Pending top = std::move(stack_.back());
    stack_.pop_back();
    if (top.size >= subtree_size_) {
      batch.push_back(std::move(top.node));
      continue;
    }
    const int cut = top.size < part_size_ ? part_size_ : subtree_size_;
    Limits limits;
    limits.depth = 1 + ((cut - top.size - 1) % kLevelsAtOnce);
    ASSIGN_OR_RETURN(Exploration split, search_.Explore({&top.node, 1}, limits, {}));
    const int size = top.size + limits.depth;
    for (Node& node : std::views::reverse(split.remaining)) {
      if (size != part_size_ || part_.Contains(node)) stack_.push_back({std::move(node), size});
    }
  }
  return batch;
}

}  // namespace bitrade
