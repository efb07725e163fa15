#include "common/query/property.h"

namespace bitrade {
namespace {

int GenusOf(const Subject& subject) { return subject.searchable() ? 0 : Genus(subject.tau()); }

const PropertyRegistration kGenusProperty({
    .name = "genus",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The genus of its surface, which is 0 throughout a search",
    .compute = GenusOf,
    .domain = Domain::kAny,
    .settled_by = kSymmetryFact,  // Any fact of a species would do.
});

}  // namespace
}  // namespace bitrade
