#include "common/query/expression.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "common/query/comparisons.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

// The parser bounds the depth of every recursion here.
// NOLINTBEGIN(misc-no-recursion)

namespace bitrade {
namespace {

using Kind = Expression::Kind;
using query::Comparison;
using query::TypeOf;

const Comparison& ComparisonOf(Kind kind) {
  return *std::ranges::find(query::kComparisons, kind, &Comparison::kind);
}

std::string ToString(const Expression::Operand& operand) {
  if (const auto* property = std::get_if<const Property*>(&operand)) {
    return std::string((*property)->name);
  }
  const auto& value = std::get<Value>(operand);
  if (value.type() != ValueType::kText) return value.ToString();
  return '"' + absl::StrReplaceAll(value.ToString(), {{"\\", "\\\\"}, {"\"", "\\\""}}) + '"';
}

std::string PartToString(const Expression& part, Kind within) {
  const bool binds_less =
      part.kind == Kind::kOr || (part.kind == Kind::kAnd && within == Kind::kNot);
  return binds_less && part.kind != within ? "(" + ToString(part) + ")" : ToString(part);
}

void CollectProperties(const Expression& expression, std::vector<const Property*>& found) {
  for (const Expression& part : expression.parts) CollectProperties(part, found);
  for (const Expression::Operand& operand : expression.operands) {
    const auto* property = std::get_if<const Property*>(&operand);
    if (property != nullptr && std::ranges::count(found, *property) == 0) {
      found.push_back(*property);
    }
  }
}

// The operand's value as a `type`, or nothing if it has none.
absl::StatusOr<std::optional<Value>> Read(const Expression::Operand& operand, ValueType type,
                                          const Subject& subject) {
  if (const auto* constant = std::get_if<Value>(&operand)) return *constant;
  const Property& property = *std::get<const Property*>(operand);
  std::optional<Value> value = subject.Get(property);
  if (!value || value->type() == type) return value;
  if (property.type == ValueType::kPrinted) {
    if (std::optional<Value> read = Value::Parse(value->ToString(), type)) return read;
  }
  return absl::FailedPreconditionError(
      absl::StrCat("the property '", std::string(property.name), "' has the value '",
                   Printable(value->ToString()), "', where --where needs ",
                   type == ValueType::kBoolean   ? "true or false"
                   : type == ValueType::kInteger ? "an integer"
                                                 : "text"));
}

Truth ToTruth(bool holds) { return holds ? Truth::kTrue : Truth::kFalse; }

absl::StatusOr<Truth> Compare(const Expression& expression, const Subject& subject) {
  const Comparison& comparison = ComparisonOf(expression.kind);
  ValueType type = TypeOf(expression.operands[0]);
  if (type == ValueType::kPrinted) type = TypeOf(expression.operands[1]);
  if (type == ValueType::kPrinted) {
    type = IsOrdering(comparison) ? ValueType::kInteger : ValueType::kText;
  }
  ASSIGN_OR_RETURN(const auto left, Read(expression.operands[0], type, subject));
  ASSIGN_OR_RETURN(const auto right, Read(expression.operands[1], type, subject));
  if (!left || !right) return Truth::kUnknown;
  const std::strong_ordering order = *left <=> *right;
  if (std::is_eq(order)) return ToTruth(comparison.if_equal);
  return ToTruth(std::is_lt(order) ? comparison.if_less : comparison.if_greater);
}

}  // namespace

std::string ToString(const Expression& expression) {
  const Kind kind = expression.kind;
  if (kind == Kind::kTest) return ToString(expression.operands[0]);
  if (kind == Kind::kNot) return "not " + PartToString(expression.parts[0], kind);
  if (kind != Kind::kAnd && kind != Kind::kOr) {
    return absl::StrCat(ToString(expression.operands[0]), " ", std::string(ComparisonOf(kind).sign),
                        " ", ToString(expression.operands[1]));
  }
  std::string text;
  for (const Expression& part : expression.parts) {
    if (!text.empty()) text += kind == Kind::kAnd ? " and " : " or ";
    text += PartToString(part, kind);
  }
  return text;
}

std::vector<const Property*> PropertiesOf(const Expression& expression) {
  std::vector<const Property*> found;
  CollectProperties(expression, found);
  return found;
}

absl::StatusOr<Truth> Evaluate(const Expression& expression, const Subject& subject) {
  switch (expression.kind) {
    case Kind::kAnd:
    case Kind::kOr: {
      const Truth decisive = ToTruth(expression.kind == Kind::kOr);
      Truth whole = ToTruth(expression.kind == Kind::kAnd);
      for (const Expression& part : expression.parts) {
        ASSIGN_OR_RETURN(const Truth truth, Evaluate(part, subject));
        if (truth == decisive) return truth;
        if (truth == Truth::kUnknown) whole = truth;
      }
      return whole;
    }
    case Kind::kNot: {
      ASSIGN_OR_RETURN(const Truth truth, Evaluate(expression.parts[0], subject));
      return truth == Truth::kUnknown ? truth : ToTruth(truth == Truth::kFalse);
    }
    case Kind::kTest: {
      ASSIGN_OR_RETURN(const auto value,
                       Read(expression.operands[0], ValueType::kBoolean, subject));
      return value ? ToTruth(*value == Value(true)) : Truth::kUnknown;
    }
    default:
      return Compare(expression, subject);
  }
}

}  // namespace bitrade

// NOLINTEND(misc-no-recursion)
