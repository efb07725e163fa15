// The value of a property: an integer of any size, a boolean, or text. A plain value.

#ifndef COMMON_QUERY_VALUE_H_
#define COMMON_QUERY_VALUE_H_

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace bitrade {

enum class ValueType {
  kInteger,
  kBoolean,
  kText,
  // What a user's program prints: text, which a comparison reads as the type of its other side.
  kPrinted,
};

// "integer", "boolean" or "text".
std::string ToString(ValueType type);

class Value {
 public:
  // Implicit, so that a property's function may return the plain type.
  // NOLINTBEGIN(google-explicit-constructor)
  template <std::integral Integer>
  Value(Integer number)
      : type_(std::same_as<Integer, bool> ? ValueType::kBoolean : ValueType::kInteger),
        number_(static_cast<int64_t>(number)) {
    if (std::unsigned_integral<Integer> && number_ < 0) text_ = std::to_string(number);
  }
  Value(std::string text) : type_(ValueType::kText), text_(std::move(text)) {}
  // NOLINTEND(google-explicit-constructor)

  // Reads `text` as a value of `type`. An integer is decimal digits, as many as you like, after an
  // optional sign. A boolean is true or false in any case of letters, or 1 or 0.
  static std::optional<Value> Parse(std::string_view text, ValueType type);

  // Never kPrinted.
  ValueType type() const { return type_; }

  // As in "-12", "true" and "2x4".
  std::string ToString() const;

  // Integers in numerical order, false before true, and text by its bytes. Requires equal types.
  friend std::strong_ordering operator<=>(const Value& a, const Value& b);
  friend bool operator==(const Value& a, const Value& b) {
    return a.type_ == b.type_ && std::is_eq(a <=> b);
  }

 private:
  ValueType type_;
  int64_t number_ = 0;
  std::string text_;  // For an integer, its digits if `number_` cannot hold it.
};

}  // namespace bitrade

#endif  // COMMON_QUERY_VALUE_H_
