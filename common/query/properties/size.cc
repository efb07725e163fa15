#include "common/query/property.h"

namespace bitrade {
namespace {

int Size(const Subject& subject) { return subject.size(); }

const PropertyRegistration kSizeProperty({
    .name = "size",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The number of filled cells in each half",
    .compute = Size,
    .domain = Domain::kAny,
    .settled_by = kSizeFact,
});

}  // namespace
}  // namespace bitrade
