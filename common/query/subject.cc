#include "common/query/subject.h"

#include <algorithm>
#include <array>

#include "common/bitrade/species.h"
#include "common/group/canonical_group.h"
#include "common/group/embedding.h"
#include "common/group/laplacian.h"
#include "common/query/property.h"
#include "common/search/code/code.h"

namespace bitrade {
namespace {

constexpr int kViewsOfHalf = kAllRoles.size();

}  // namespace

Subject::Subject(const Triangulation& graph, const Traits& traits)
    : size_(graph.size), shape_(traits.summary.shape), found_(&graph), traits_(traits) {}

Subject::Subject(Bitrade bitrade)
    : size_(bitrade.size()),
      shape_(ShapeOf(bitrade)),
      bitrade_(std::move(bitrade)),
      tau_(ToTau(*bitrade_)) {
  searchable_ = size_ <= kMaxSize && tau_->shape() == shape_ && IsSpherical(*tau_);
  if (!searchable_) return;
  found_ = &graph_.emplace(ToTriangulation(*tau_));
  traits_ = TraitsOf(*found_, species::Summarize(*found_), {});
  traits_.summary.shape = shape_;
}

Subject::Subject(const Traits& traits, Facts known)
    : known_(known), size_(traits.summary.size()), shape_(traits.summary.shape), traits_(traits) {}

Subject::Subject(const ClassifiedDissection& dissection, int size)
    : known_(kSizeFact), size_(size), dissection_(&dissection) {}

const Triangulation& Subject::graph() const {
  if (view_ == 0) return *found_;
  if (!graph_) {
    const Roles& roles = kAllRoles[view_ % kViewsOfHalf];
    graph_ = Conjugate(view_ < kViewsOfHalf ? *found_ : Inverse(*found_), roles);
  }
  return *graph_;
}

const Tau& Subject::tau() const {
  if (!tau_) tau_ = ToTau(graph());
  return *tau_;
}

const Bitrade& Subject::bitrade() const {
  if (!bitrade_) bitrade_ = ToBitrade(tau());
  return *bitrade_;
}

std::vector<int> Subject::LineLengths(int colour) const {
  std::vector<int> lengths(tau().CycleCount(colour));
  for (int point = 0; point < size_; ++point) ++lengths[tau().Cycle(colour, point)];
  return lengths;
}

const Traits& Subject::traits(Facts facts) const {
  if (found_ == nullptr) return traits_;
  // A measure that nobody asked for is zero.
  if (Includes(facts, kMaxDegreeFact) && traits_.max_degree == 0) {
    traits_.max_degree = MaxDegree(*found_);
  }
  if (Includes(facts, kDegreesFact) && traits_.degrees == DegreeCounts{}) {
    traits_.degrees = CountDegrees(*found_);
  }
  if (Includes(facts, kSeparatingTrianglesFact) && traits_.separating_triangles == 0) {
    traits_.separating_triangles = CountSeparatingTriangles(*found_);
  }
  return traits_;
}

const group::AbelianGroup<mpz_class>& Subject::group() const {
  if (group_) return *group_;
  if (embeddings_ && !searchable()) return embeddings_->canonical;
  if (!searchable()) return group_.emplace(group::CanonicalGroup(bitrade()));
  group_.emplace();
  for (const auto& factor : group::CanonicalGroup(*found_, traits_.summary.shape)) {
    group_->push_back({factor.order});
  }
  return *group_;
}

const Embeddings& Subject::embeddings() const {
  if (embeddings_) return *embeddings_;
  embeddings_ = {group::CanonicalGroupWithImages(bitrade()), std::nullopt};
  embeddings_->least_cyclic = group::LeastCyclicEmbedding(embeddings_->canonical);
  return *embeddings_;
}

bool Subject::Applies(const Property& property) const {
  if (property.scope == Scope::kDissection) return dissection_ != nullptr;
  if (known_ != kEveryFact) return Includes(known_, property.settled_by);
  if (searchable() || property.domain == Domain::kAny) return true;
  if (property.domain == Domain::kConnected) return IsConnected(tau());
  return property.domain == Domain::kSpherical && IsSpherical(tau());
}

std::optional<Value> Subject::Get(const Property& property) const {
  if (!Applies(property)) return std::nullopt;
  const bool shared_by_views = property.scope == Scope::kSpecies || property.scope == Scope::kHalf;
  if (!shared_by_views || property.settled_by != kEveryFact) return property.compute(*this);

  const int half = property.scope == Scope::kHalf ? view_ / kViewsOfHalf : 0;
  for (const Remembered& entry : remembered_) {
    if (entry.property == &property && entry.half == half) return entry.value;
  }
  std::optional<Value> value = property.compute(*this);
  remembered_.push_back({&property, half, value});
  return value;
}

void Subject::Set(const Property& property, Value value) {
  std::erase_if(remembered_, [&](const Remembered& entry) { return entry.property == &property; });
  remembered_.push_back({&property, 0, std::move(value)});
}

void Subject::Turn(int view) {
  if (view == view_) return;
  view_ = view;
  const Roles& roles = kAllRoles[view % kViewsOfHalf];
  const auto [rows, columns, symbols] = traits_.summary.shape;
  const std::array<int, 3> sides = {rows, columns, symbols};
  shape_ = {sides[roles[0]], sides[roles[1]], sides[roles[2]]};
  graph_.reset();
  bitrade_.reset();
  tau_.reset();
  embeddings_.reset();
}

}  // namespace bitrade
