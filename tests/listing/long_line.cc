// The filter of the tutorial in docs/filters.md. Unlike Barnette's, it has matches.

#include <algorithm>
#include <array>

#include "common/search/filter/named_filter.h"

namespace {

bool HasLongLine(const bitrade::Triangulation& graph, const bitrade::SpeciesSummary& /*species*/) {
  std::array<int, bitrade::kMaxSize + 2> cells{};
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int colour = 0; colour < 3; ++colour) ++cells[graph.vertex[colour][t]];
  }
  return std::ranges::max(cells) >= 9;
}

const bitrade::FilterRegistration kLongLine({
    .name = "long-line",
    .version = 1,
    .description = "some row, column or symbol has 9 cells or more",
    .matches = HasLongLine,
});

}  // namespace
