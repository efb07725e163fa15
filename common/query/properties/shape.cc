#include <string>

#include "common/query/property.h"
#include "common/search/filter/filter.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

std::string ShapeText(const Subject& subject) { return ToString(subject.shape()); }

absl::Status CheckShapeText(std::string_view text) {
  ASSIGN_OR_RETURN(const Shape shape, ParseShape(text));
  if (ToString(shape) == text) return absl::OkStatus();
  return absl::InvalidArgumentError("write this shape as " + ToString(shape));
}

const PropertyRegistration kShapeProperty({
    .name = "shape",
    .version = 1,
    .type = ValueType::kText,
    .scope = Scope::kClass,
    .help = "The numbers of rows, columns and symbols, as in 4,5,5",
    .compute = ShapeText,
    .domain = Domain::kAny,
    .settled_by = kShapeFact,
    .check_constant = CheckShapeText,
});

}  // namespace
}  // namespace bitrade
