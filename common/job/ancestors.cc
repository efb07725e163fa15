#include "common/job/ancestors.h"

#include <optional>
#include <string_view>

namespace bitrade {

absl::StatusOr<std::set<Node>> Ancestors(const Search& search, std::span<const Node> tops,
                                         std::span<const Node> cuts) {
  const std::set<std::string_view> top_set(tops.begin(), tops.end());
  const std::set<std::string_view> cut_set(cuts.begin(), cuts.end());
  if (cut_set.size() != cuts.size()) {
    return absl::InvalidArgumentError("a node is handed back twice");
  }
  std::set<Node> ancestors;
  for (const Node& cut : cuts) {
    for (const Node* node = &cut; !top_set.contains(*node);) {
      std::optional<Node> parent = search.Parent(*node);
      if (!parent) return absl::InvalidArgumentError("a node handed back is not under the job");
      if (cut_set.contains(*parent)) {
        return absl::InvalidArgumentError("one node handed back lies under another");
      }
      const auto [entry, is_new] = ancestors.insert(*std::move(parent));
      if (!is_new) break;  // The rest of the way up is known to be good.
      node = &*entry;
    }
  }
  return ancestors;
}

}  // namespace bitrade
