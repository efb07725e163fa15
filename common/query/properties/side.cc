#include <cstdint>

#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

int64_t Side(const Subject& subject) { return subject.dissection().dissection.side; }

const PropertyRegistration kSideProperty({
    .name = "side",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kDissection,
    .help = "The side of the outer triangle, in lowest whole terms",
    .compute = Side,
    .settled_by = kDissectionSideFact,
});

}  // namespace
}  // namespace bitrade
