#include "common/query/property.h"

namespace bitrade {
namespace {

int Symbols(const Subject& subject) { return subject.shape().symbols; }

const PropertyRegistration kSymbolsProperty({
    .name = "symbols",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kClass,
    .help = "The number of symbols",
    .compute = Symbols,
    .domain = Domain::kAny,
    .settled_by = kShapeFact,
});

}  // namespace
}  // namespace bitrade
