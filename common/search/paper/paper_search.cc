#include "common/search/paper/paper_search.h"

#include <utility>
#include <vector>

#include "common/bitrade/canonical.h"
#include "common/bitrade/slide.h"
#include "common/bitrade/species.h"
#include "common/bitrade/tau.h"
#include "common/search/paper/least_class.h"
#include "common/search/paper/node.h"

namespace bitrade::paper {
namespace {

// A bitrade with its canonical labels and its automorphisms.
struct Object {
  Tau tau;
  Canonicalizer form;
};

// Line 4, for a bitrade Z that has just been expanded in direction j: whether the contraction that
// undoes this is in the orbit of the greatest valid one. If so, `z.form` is up to date.
bool IsCanonicalAugmentation(int j, Object& z) {
  // Directions are compared first, and need no labels: this settles most children.
  for (int greater = j + 1; greater < 3; ++greater) {
    if (HasContraction(greater, z.tau)) return false;
  }
  z.form.Run(z.tau);
  const int u = z.tau.size() - 1;
  const std::optional<int> greatest = GreatestContraction(j, z.tau, z.form.labels());
  return greatest && z.form.Orbit(*greatest) == z.form.Orbit(u);
}

bool Prunes(const Pruner& pruner, const Tau& tau) {
  return pruner.PrunesShape(tau.shape()) ||
         (pruner.bounds_degrees() && pruner.Prunes(ToTriangulation(tau)));
}

// One exploration. Line numbers are those of the paper's Algorithm 2.
class Traversal {
 public:
  Traversal(int max_size, const Pruner& pruner, const Limits& limits, const Visitor& visitor)
      : max_size_(max_size),
        pruner_(pruner),
        limits_(limits),
        visitor_(visitor),
        path_(max_size + 1) {}

  void Start(Tau tau) {
    Object& x = path_[tau.size()];
    x.tau = std::move(tau);
    x.form.Run(x.tau);
    CanaugSpherical(x, 0);
  }

  Exploration Finish() && { return std::move(result_); }

 private:
  void CanaugSpherical(const Object& x, int depth) {
    if (MustHandBack(depth)) {
      result_.remaining.push_back(Encode(x.tau));
      return;
    }
    Report(x);  // Line 1.
    if (x.tau.size() == max_size_) return;

    Object& z = path_[x.tau.size() + 1];
    for (int j = 0; j < 3; ++j) {
      for (int point = 0; point < x.tau.size(); ++point) {
        // Lines 2 and 3: one expansion from each orbit of Aut(X).
        if (x.form.Orbit(point) != point || !CanExpand({j, point}, x.tau)) continue;
        z.tau = x.tau;
        Expand({j, point}, z.tau);

        if (!IsCanonicalAugmentation(j, z)) continue;  // Line 4.
        // The inverse is of the same species, so it is pruned too.
        if (Prunes(pruner_, z.tau)) continue;
        CanaugSpherical(z, depth + 1);  // Line 5.

        Invert(z.tau);
        if (HasParent(z.tau)) continue;  // Line 6.
        z.form.Run(z.tau);
        CanaugSpherical(z, depth + 1);  // Line 7.
      }
    }
    // Lines 11 to 15 would start the bicyclic bitrades again under every node. Roots() has them.
  }

  bool MustHandBack(int depth) {
    if (result_.tally.empty()) return false;  // The first node always counts.
    stopped_ = stopped_ || result_.remaining.size() >= limits_.max_remaining ||
               (limits_.should_stop && limits_.should_stop());
    return stopped_ || depth >= limits_.depth;
  }

  void Report(const Object& x) {
    Census& census = result_.tally[x.tau.size()];
    ++census.classes;
    ++census.by_shape[x.tau.shape()];
    ++census.by_automorphisms[x.form.automorphism_order()];
    if (const auto species = least_class_.SummarizeIfLeast(x.tau, x.form)) {
      ++census.species;
      if (visitor_) visitor_(ToTriangulation(x.tau), *species);
    }
  }

  const int max_size_;
  const Pruner& pruner_;
  const Limits& limits_;
  const Visitor& visitor_;
  std::vector<Object> path_;  // The current node of each size; its memory serves the next.
  LeastClass least_class_;
  bool stopped_ = false;
  Exploration result_;
};

class PaperSearch final : public Search {
 public:
  PaperSearch(int max_size, Pruner pruner) : max_size_(max_size), pruner_(std::move(pruner)) {}

  std::vector<Node> Roots() const override {
    std::vector<Node> roots;
    for (int size = kMinSize; size <= max_size_; size += 2) {
      // The three directions give one class at the least size.
      for (int j = 0; j < (size == kMinSize ? 1 : 3); ++j) {
        const Tau root = Bicyclic(size, j);
        if (!Prunes(pruner_, root)) roots.push_back(Encode(root));
      }
    }
    return roots;
  }

  absl::StatusOr<int> CheckNode(const Node& node) const override {
    const absl::StatusOr<Tau> tau = Read(node);
    if (!tau.ok()) return tau.status();
    return tau->size();
  }

  std::optional<Node> Parent(const Node& node) const override {
    const Tau tau = Decode(node, max_size_).value();
    std::optional<Tau> parent = CanonicalParent(tau);
    if (!parent) parent = CanonicalParent(Inverse(tau));  // It came from line 7, or is a root.
    if (!parent) return std::nullopt;
    return Encode(*parent);
  }

  absl::StatusOr<Exploration> Explore(std::span<const Node> nodes, const Limits& limits,
                                      const Visitor& visitor) const override {
    std::vector<Tau> starts;
    for (const Node& node : nodes) {
      absl::StatusOr<Tau> tau = Read(node);
      if (!tau.ok()) return tau.status();
      starts.push_back(*std::move(tau));
    }
    Traversal traversal(max_size_, pruner_, limits, visitor);
    for (Tau& start : starts) traversal.Start(std::move(start));
    return std::move(traversal).Finish();
  }

 private:
  absl::StatusOr<Tau> Read(const Node& node) const {
    absl::StatusOr<Tau> tau = Decode(node, max_size_);
    if (!tau.ok() || pruner_.empty()) return tau;
    if (absl::Status kept = pruner_.CheckKept(ToTriangulation(*tau)); !kept.ok()) return kept;
    return tau;
  }

  const int max_size_;
  const Pruner pruner_;
};

}  // namespace

std::unique_ptr<Search> MakeSearch(int max_size, const Pruner& pruner) {
  return std::make_unique<PaperSearch>(max_size, pruner);
}

}  // namespace bitrade::paper
