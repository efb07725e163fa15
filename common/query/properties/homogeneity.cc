#include <map>

#include "common/query/property.h"

namespace bitrade {
namespace {

int Homogeneity(const Subject& subject) {
  const auto [rows, columns, symbols] = subject.shape();
  if (rows != columns || rows != symbols || subject.size() % rows != 0) return 0;
  const int k = subject.size() / rows;
  for (int colour = 0; colour < 3; ++colour) {
    std::map<int, int> cells;
    for (const Entry& entry : subject.bitrade().halves[0]) {
      if (++cells[entry[colour]] > k) return 0;
    }
  }
  return k;
}

const PropertyRegistration kHomogeneityProperty({
    .name = "homogeneity",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The k for which every row, column and symbol has k cells, or 0 if there is none",
    .compute = Homogeneity,
    .domain = Domain::kAny,
});

}  // namespace
}  // namespace bitrade
