#include <algorithm>

#include "common/query/property.h"

namespace bitrade {
namespace {

int GreatestDegree(const Subject& subject) {
  if (subject.searchable()) return subject.traits(kMaxDegreeFact).max_degree;
  int longest = 0;
  for (int colour = 0; colour < 3; ++colour) {
    longest = std::max(longest, std::ranges::max(subject.LineLengths(colour)));
  }
  return 2 * longest;
}

const PropertyRegistration kMaxDegreeProperty({
    .name = "max_degree",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help =
        "The greatest degree in its triangulation: twice the most cells of a row, column or symbol",
    .compute = GreatestDegree,
    .domain = Domain::kAny,
    .settled_by = kMaxDegreeFact,
});

}  // namespace
}  // namespace bitrade
