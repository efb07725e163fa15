// A filter in a workspace of its own. docs/installing.md says how to build it.

#include "common/search/filter/named_filter.h"

namespace {

bool IsSquare(const bitrade::Triangulation& /*graph*/, const bitrade::SpeciesSummary& species) {
  const bitrade::Shape& shape = species.shape;
  return shape.rows == shape.columns && shape.columns == shape.symbols;
}

const bitrade::FilterRegistration kSquare({
    .name = "square",
    .version = 1,
    .description = "species with equally many rows, columns and symbols",
    .matches = IsSquare,
});

}  // namespace
