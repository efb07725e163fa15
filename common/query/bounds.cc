#include "common/query/bounds.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <vector>

#include "common/query/condition.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

constexpr std::array<std::string_view, 6> kBounded = {"size",    "rows",  "columns",
                                                      "symbols", "shape", "max_degree"};

// NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth.
void ForgetOtherProperties(Expression& expression) {
  static const auto* const kUnknown = new Property(query::SuppliedProperty("unknown"));
  for (Expression& part : expression.parts) ForgetOtherProperties(part);
  for (Expression::Operand& operand : expression.operands) {
    const auto* property = std::get_if<const Property*>(&operand);
    if (property != nullptr && std::ranges::count(kBounded, (*property)->name) == 0) {
      operand = kUnknown;
    }
  }
}

// Stand-ins for the properties that the query names and this binary lacks.
std::vector<Property> AbsentProperties(const Query& query) {
  std::vector<Property> absent;
  for (const auto& [name, digest] : query.program_digests) {
    if (!FindProperty(name).ok()) absent.push_back(query::SuppliedProperty(name));
  }
  for (const auto& [name, version] : query.property_versions) {
    if (!FindProperty(name).ok()) absent.push_back(query::SuppliedProperty(name));
  }
  return absent;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const QueryBounds>> QueryBounds::Of(const Query& query,
                                                                   int max_size) {
  const std::vector<Property> absent = AbsentProperties(query);
  ASSIGN_OR_RETURN(Expression condition, query::ConditionOf(query, absent));
  ForgetOtherProperties(condition);

  auto bounds = std::make_shared<QueryBounds>();
  bounds->selects_by_shape_alone_ =
      query.selects() && query.name.empty() && !query.dissections &&
      std::ranges::all_of(PropertiesOf(condition), [](const Property* property) {
        return Includes(kShapeFact, property->settled_by);
      });
  bounds->condition_ = std::make_shared<const Expression>(std::move(condition));
  if (!query.only_matches) return bounds;

  bounds->pruner_ = Pruner(max_size, [&](const Shape& sorted, int max_degree) {
    std::array<int, 3> sides = {sorted.rows, sorted.columns, sorted.symbols};
    do {
      if (bounds->MayMatch({sides[0], sides[1], sides[2]}, max_degree)) return true;
    } while (std::ranges::next_permutation(sides).found);
    return false;
  });
  return bounds;
}

bool QueryBounds::MayMatch(const Shape& shape, int max_degree) const {
  Traits traits;
  traits.summary.shape = shape;
  traits.max_degree = max_degree;
  const Subject outline(traits, max_degree == 0 ? kShapeFact : kShapeFact | kMaxDegreeFact);
  return Evaluate(*condition_, outline).value_or(Truth::kUnknown) != Truth::kFalse;
}

}  // namespace bitrade
