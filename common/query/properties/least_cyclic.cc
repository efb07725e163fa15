#include <optional>

#include "common/group/embedding.h"
#include "common/group/laplacian.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::optional<Value> LeastCyclic(const Subject& subject) {
  if (subject.searchable()) {
    const auto whole = group::CanonicalGroupWithImages(subject.graph(), subject.shape());
    return group::LeastCyclicEmbedding(whole).order;
  }
  const auto& embedding = subject.embeddings().least_cyclic;
  if (!embedding) return std::nullopt;
  return Value::Parse(embedding->order.get_str(), ValueType::kInteger);
}

const PropertyRegistration kLeastCyclicProperty({
    .name = "least_cyclic",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kHalf,
    .help = "The order of the smallest cyclic group in which the first half embeds, or 0 for none",
    .compute = LeastCyclic,
    .domain = Domain::kConnected,
});

}  // namespace
}  // namespace bitrade
