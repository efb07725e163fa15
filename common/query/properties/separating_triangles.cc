#include <algorithm>
#include <array>
#include <vector>

#include "common/query/property.h"

namespace bitrade {
namespace {

// Each triangle has one edge between a row and a column, which is a cell. So count the symbols that
// the row and the column of each cell share, less those of its two faces.
int CountAtAnySize(const Tau& tau) {
  std::array<std::vector<std::vector<int>>, 2> symbols_in;
  for (const int colour : {kRow, kColumn}) {
    symbols_in[colour].resize(tau.CycleCount(colour));
    for (int x = 0; x < tau.size(); ++x) {
      symbols_in[colour][tau.Cycle(colour, x)].push_back(tau.Cycle(kSymbol, x));
    }
    for (std::vector<int>& symbols : symbols_in[colour]) std::ranges::sort(symbols);
  }
  int count = 0;
  for (int x = 0; x < tau.size(); ++x) {
    const int shorter = tau.CycleLength(kRow, x) < tau.CycleLength(kColumn, x) ? kRow : kColumn;
    const std::vector<int>& longer = symbols_in[1 - shorter][tau.Cycle(1 - shorter, x)];
    for (const int symbol : symbols_in[shorter][tau.Cycle(shorter, x)]) {
      if (std::ranges::binary_search(longer, symbol)) ++count;
    }
  }
  return count - 2 * tau.size();
}

int SeparatingTriangles(const Subject& subject) {
  return subject.searchable() ? subject.traits(kSeparatingTrianglesFact).separating_triangles
                              : CountAtAnySize(subject.tau());
}

const PropertyRegistration kSeparatingTrianglesProperty({
    .name = "separating_triangles",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help = "The number of triangles in its triangulation that are not faces",
    .compute = SeparatingTriangles,
    .domain = Domain::kSpherical,
    .settled_by = kSeparatingTrianglesFact,
});

}  // namespace
}  // namespace bitrade
