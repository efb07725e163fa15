#include <optional>

#include "common/query/property.h"

namespace bitrade {
namespace {

std::optional<Value> GroupOrder(const Subject& subject) {
  return Value::Parse(group::OrderOf(subject.group()).get_str(), ValueType::kInteger);
}

const PropertyRegistration kGroupOrderProperty({
    .name = "group_order",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The order of the canonical group",
    .compute = GroupOrder,
    .domain = Domain::kConnected,
    .settled_by = kGroupFact,
});

}  // namespace
}  // namespace bitrade
