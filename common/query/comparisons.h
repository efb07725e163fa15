// What the parser and the evaluator of expressions share. Thread-safe.

#ifndef COMMON_QUERY_COMPARISONS_H_
#define COMMON_QUERY_COMPARISONS_H_

#include <array>
#include <string_view>
#include <variant>

#include "common/query/expression.h"

namespace bitrade::query {

struct Comparison {
  Expression::Kind kind;
  std::string_view sign;
  bool if_less;
  bool if_equal;
  bool if_greater;
};

// The first sign of each kind is the one that is printed.
inline constexpr std::array<Comparison, 7> kComparisons = {{
    {Expression::Kind::kEqual, "==", false, true, false},
    {Expression::Kind::kEqual, "=", false, true, false},
    {Expression::Kind::kNotEqual, "!=", true, false, true},
    {Expression::Kind::kLess, "<", true, false, false},
    {Expression::Kind::kLessOrEqual, "<=", true, true, false},
    {Expression::Kind::kGreater, ">", false, false, true},
    {Expression::Kind::kGreaterOrEqual, ">=", false, true, true},
}};

inline bool IsOrdering(const Comparison& comparison) {
  return comparison.if_less != comparison.if_greater;
}

inline ValueType TypeOf(const Expression::Operand& operand) {
  const auto* property = std::get_if<const Property*>(&operand);
  return property != nullptr ? (*property)->type : std::get<Value>(operand).type();
}

}  // namespace bitrade::query

#endif  // COMMON_QUERY_COMPARISONS_H_
