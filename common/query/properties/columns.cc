#include "common/query/property.h"

namespace bitrade {
namespace {

int Columns(const Subject& subject) { return subject.shape().columns; }

const PropertyRegistration kColumnsProperty({
    .name = "columns",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kClass,
    .help = "The number of columns",
    .compute = Columns,
    .domain = Domain::kAny,
    .settled_by = kShapeFact,
});

}  // namespace
}  // namespace bitrade
