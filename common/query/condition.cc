#include "common/query/condition.h"

#include <optional>
#include <string>
#include <vector>

#include "common/util/status_macros.h"

namespace bitrade::query {

absl::StatusOr<Expression> ConditionOf(const Query& query, std::span<const Property> extra) {
  std::vector<std::string> parts;
  if (query.shape) parts.push_back("shape == " + ToString(*query.shape));
  if (query.min_automorphisms != 0) {
    parts.push_back("automorphisms >= " + std::to_string(query.min_automorphisms));
  }
  if (query.four_connected) parts.emplace_back("four_connected");
  if (!query.where.empty()) parts.push_back(query.where);
  Expression all;
  for (const std::string& part : parts) {
    ASSIGN_OR_RETURN(all.parts.emplace_back(), ParseExpression(part, extra));
  }
  return all;
}

Property SuppliedProperty(std::string_view name) {
  return {.name = name,
          .version = 1,
          .type = ValueType::kPrinted,
          .scope = Scope::kSpecies,
          .help = "",
          .compute = [](const Subject&) { return std::optional<Value>(); },
          .domain = Domain::kAny};
}

}  // namespace bitrade::query
