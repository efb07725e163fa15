#include <cstddef>

#include "common/query/property.h"

namespace bitrade {
namespace {

size_t GroupRank(const Subject& subject) { return subject.group().size(); }

const PropertyRegistration kGroupRankProperty({
    .name = "group_rank",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The fewest elements that generate the canonical group",
    .compute = GroupRank,
    .domain = Domain::kConnected,
    .settled_by = kGroupFact,
});

}  // namespace
}  // namespace bitrade
