#include "common/query/description.h"

#include "common/group/canonical_group.h"
#include "common/group/embedding.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

GroupEmbedding Spell(const group::AbelianGroup<mpz_class>& target, const Bitrade& bitrade) {
  GroupEmbedding embedding{group::ToString(target), {}};
  const std::array<std::vector<int>, 3> labels = group::LineLabels(bitrade);
  for (int colour = 0; colour < 3; ++colour) {
    for (size_t line = 0; line < labels[colour].size(); ++line) {
      std::string element;
      for (const auto& [order, image] : target) {
        // The three images sum to 0, so a symbol is the negative of its image.
        const mpz_class signed_image = image[colour][line] * (colour == kSymbol ? -1 : 1);
        element += (element.empty() ? "" : ",") + group::Residue(signed_image, order).get_str();
      }
      embedding.elements[colour][labels[colour][line]] =
          target.size() == 1 ? element : "(" + element + ")";
    }
  }
  return embedding;
}

}  // namespace

Description Describe(const Bitrade& bitrade) {
  const Subject subject(bitrade);
  Description description;
  if (IsConnected(subject.tau())) {
    const auto& [canonical, least_cyclic] = subject.embeddings();
    if (least_cyclic && least_cyclic->order != 0) {
      description.embedding = Spell({*least_cyclic}, bitrade);
    } else if (group::IsEmbedding(canonical)) {
      description.embedding = Spell(canonical, bitrade);
    }
  }
  for (const Property* property : Properties()) {
    if (!FindProperty(property->name).ok()) continue;
    if (std::optional<Value> value = subject.Get(*property)) {
      description.values.emplace_back(property->name, *std::move(value));
    }
  }
  return description;
}

}  // namespace bitrade
