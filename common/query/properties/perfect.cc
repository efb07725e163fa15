#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

bool Perfect(const Subject& subject) { return subject.dissection().perfect; }

const PropertyRegistration kPerfectProperty({
    .name = "perfect",
    .version = 1,
    .type = ValueType::kBoolean,
    .scope = Scope::kDissection,
    .help = "Whether no two pieces have the same side and direction",
    .compute = Perfect,
    .settled_by = kDissectionKindFact,
});

}  // namespace
}  // namespace bitrade
