#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

bool Separated(const Subject& subject) { return subject.dissection().separated; }

const PropertyRegistration kSeparatedProperty({
    .name = "separated",
    .version = 1,
    .type = ValueType::kBoolean,
    .scope = Scope::kDissection,
    .help = "Whether no line holds two separate cuts and no point meets six pieces",
    .compute = Separated,
    .settled_by = kDissectionKindFact,
});

}  // namespace
}  // namespace bitrade
