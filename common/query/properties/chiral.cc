#include <algorithm>

#include "common/bitrade/canonical.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

// Exchanging the halves reverses the orientation, and so does exchanging two colours. A mirror does
// one and not the other.
bool Chiral(const Subject& subject) {
  if (subject.searchable()) return subject.traits().chiral;
  const Tau form = CanonicalForm(subject.tau());
  const Tau inverse = Inverse(form);
  return std::ranges::none_of(kAllRoles, [&](const Roles& roles) {
    const bool rotates_colours = roles[1] == NextDirection(roles[0]);
    return CanonicalForm(Conjugate(rotates_colours ? inverse : form, roles)) == form;
  });
}

const PropertyRegistration kChiralProperty({
    .name = "chiral",
    .version = 1,
    .type = ValueType::kBoolean,
    .scope = Scope::kSpecies,
    .help = "Whether its triangulation differs from its mirror image",
    .compute = Chiral,
    .domain = Domain::kConnected,
    .settled_by = kSymmetryFact,
});

}  // namespace
}  // namespace bitrade
