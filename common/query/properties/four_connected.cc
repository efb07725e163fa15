#include "common/query/property.h"

namespace bitrade {
namespace {

bool FourConnected(const Subject& subject) {
  if (subject.searchable()) return subject.traits(kSeparatingTrianglesFact).four_connected();
  return subject.Get(*FindProperty("separating_triangles").value()) == Value(0);
}

const PropertyRegistration kFourConnectedProperty({
    .name = "four_connected",
    .version = 1,
    .type = ValueType::kBoolean,
    .scope = Scope::kSpecies,
    .help = "Whether its triangulation has no separating triangle",
    .compute = FourConnected,
    .domain = Domain::kSpherical,
    .settled_by = kSeparatingTrianglesFact,
});

}  // namespace
}  // namespace bitrade
