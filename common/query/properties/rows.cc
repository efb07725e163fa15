#include "common/query/property.h"

namespace bitrade {
namespace {

int Rows(const Subject& subject) { return subject.shape().rows; }

const PropertyRegistration kRowsProperty({
    .name = "rows",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kClass,
    .help = "The number of rows",
    .compute = Rows,
    .domain = Domain::kAny,
    .settled_by = kShapeFact,
});

}  // namespace
}  // namespace bitrade
