// Joins a query's conditions into one expression. Thread-safe.

#ifndef COMMON_QUERY_CONDITION_H_
#define COMMON_QUERY_CONDITION_H_

#include <span>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/query/expression.h"
#include "common/query/query.h"

namespace bitrade::query {

// The "and" of the flags for which an expression can stand, and then of `where`, which is the last
// part if there is one. It leaves out the compiled filter.
absl::StatusOr<Expression> ConditionOf(const Query& query, std::span<const Property> extra);

// A property that has no value until Subject::Set gives it one. `name` must outlive it.
Property SuppliedProperty(std::string_view name);

}  // namespace bitrade::query

#endif  // COMMON_QUERY_CONDITION_H_
