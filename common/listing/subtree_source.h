// Deals out the subtrees that make up one part of a listing, holding only a few nodes at a time.
// Thread-safe.
//
// The tree is cut at two sizes. The higher cut decides which part a node belongs to, and goes
// deeper as parts grow more numerous. The lower gives the subtrees that are dealt out. It depends
// only on the size listed, so a bitrade is always reached from the same node, and so with the same
// labels.

#ifndef COMMON_LISTING_SUBTREE_SOURCE_H_
#define COMMON_LISTING_SUBTREE_SOURCE_H_

#include <mutex>
#include <vector>

#include "absl/status/statusor.h"
#include "common/listing/part.h"
#include "common/search/search.h"

namespace bitrade {

class SubtreeSource {
 public:
  // Requires that `search` ends at `size`, outlives this object, and makes each child one size
  // larger than its parent.
  SubtreeSource(const Search& search, int size, Part part);

  // A few nodes, or none at the end. Each node of the listed size that is in the part lies under
  // exactly one node that is dealt out.
  absl::StatusOr<std::vector<Node>> Next();

 private:
  struct Pending {
    Node node;
    int size = 0;
  };

  const Search& search_;
  const Part part_;
  const int subtree_size_;
  const int part_size_;

  std::mutex mutex_;
  std::vector<Pending> stack_;
};

}  // namespace bitrade

#endif  // COMMON_LISTING_SUBTREE_SOURCE_H_
