// The condition that follows --where, such as "max_degree <= 8 and not four_connected". Immutable,
// and thread-safe. docs/questions.md gives the language.

#ifndef COMMON_QUERY_EXPRESSION_H_
#define COMMON_QUERY_EXPRESSION_H_

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "common/query/property.h"
#include "common/query/subject.h"
#include "common/query/value.h"

namespace bitrade {

// A comparison is unknown if one of its properties has no value. "And" takes the least of its
// parts and "or" the greatest, so kFalse and kTrue hold whatever the missing values are.
enum class Truth { kFalse, kUnknown, kTrue };

struct Expression {
  static constexpr size_t kMaxBytes = 4096;
  static constexpr int kMaxDepth = 32;

  enum class Kind {
    kAnd,
    kOr,
    kNot,
    kTest,  // One boolean operand.
    kEqual,
    kNotEqual,
    kLess,
    kLessOrEqual,
    kGreater,
    kGreaterOrEqual,
  };
  using Operand = std::variant<const Property*, Value>;

  // Whether it is the "and" of nothing, which always holds.
  bool empty() const { return kind == Kind::kAnd && parts.empty(); }

  Kind kind = Kind::kAnd;
  std::vector<Expression> parts{};  // Of "and", "or" and "not".
  std::vector<Operand> operands{};  // Of the rest.
};

// Names are those registered and those in `extra`, which must outlive the result. InvalidArgument
// gives the place and the cause, and for an unknown name the nearest one.
absl::StatusOr<Expression> ParseExpression(std::string_view text,
                                           std::span<const Property> extra = {});

// One spelling for all that differ only in spaces, quotes and needless brackets. It parses to the
// same expression. An empty one gives "".
std::string ToString(const Expression& expression);

// Each that it names, once.
std::vector<const Property*> PropertiesOf(const Expression& expression);

// Fails only if a value is not of the type that its comparison needs, as a program's may not be.
absl::StatusOr<Truth> Evaluate(const Expression& expression, const Subject& subject);

}  // namespace bitrade

#endif  // COMMON_QUERY_EXPRESSION_H_
