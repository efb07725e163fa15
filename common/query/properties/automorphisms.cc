#include <optional>

#include "common/bitrade/canonical.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::optional<Value> Automorphisms(const Subject& subject) {
  if (subject.searchable()) return subject.traits().summary.automorphisms;
  return Value::Parse(AutomorphismOrder(subject.tau()), ValueType::kInteger);
}

const PropertyRegistration kAutomorphismsProperty({
    .name = "automorphisms",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The order of the group of automorphisms that keep rows, columns, symbols and halves",
    .compute = Automorphisms,
    .domain = Domain::kAny,
    .settled_by = kSymmetryFact,
});

}  // namespace
}  // namespace bitrade
