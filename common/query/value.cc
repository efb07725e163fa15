#include "common/query/value.h"

#include <gmpxx.h>

#include <algorithm>

#include "absl/strings/ascii.h"

namespace bitrade {

std::string ToString(ValueType type) {
  if (type == ValueType::kInteger) return "integer";
  return type == ValueType::kBoolean ? "boolean" : "text";
}

std::optional<Value> Value::Parse(std::string_view text, ValueType type) {
  if (type == ValueType::kBoolean) {
    const std::string word = absl::AsciiStrToLower(std::string(text));
    if (word == "true" || word == "1") return true;
    if (word == "false" || word == "0") return false;
    return std::nullopt;
  }
  if (type != ValueType::kInteger) return std::string(text);

  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !std::ranges::all_of(text, absl::ascii_isdigit)) return std::nullopt;
  const mpz_class number = mpz_class(std::string(text), 10) * (negative ? -1 : 1);
  if (number.fits_slong_p()) return number.get_si();
  Value value = 0;
  value.text_ = number.get_str();
  return value;
}

std::string Value::ToString() const {
  if (type_ == ValueType::kBoolean) return number_ != 0 ? "true" : "false";
  return type_ == ValueType::kInteger && text_.empty() ? std::to_string(number_) : text_;
}

std::strong_ordering operator<=>(const Value& a, const Value& b) {
  if (a.type_ == ValueType::kText) return a.text_ <=> b.text_;
  if (a.text_.empty() && b.text_.empty()) return a.number_ <=> b.number_;
  return cmp(mpz_class(a.ToString()), mpz_class(b.ToString())) <=> 0;
}

}  // namespace bitrade
