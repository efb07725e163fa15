#include "common/result/value_order.h"

#include <algorithm>
#include <string_view>
#include <utility>

namespace bitrade {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool IsNegativeNumber(std::string_view text) {
  return text.size() > 1 && text[0] == '-' && text.find_first_not_of(kDigits, 1) == text.npos;
}

// Takes a run of digits, or one other byte. Longer runs sort later.
std::pair<size_t, std::string_view> TakePart(std::string_view& text) {
  const size_t length = std::clamp<size_t>(text.find_first_not_of(kDigits), 1, text.size());
  const std::string_view part = text.substr(0, length);
  text.remove_prefix(length);
  return {kDigits.find(part[0]) == kDigits.npos ? std::string_view::npos : length, part};
}

bool PartsBefore(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty()) {
    const auto left = TakePart(a);
    const auto right = TakePart(b);
    if (left != right) return left < right;
  }
  return !b.empty();
}

}  // namespace

bool NaturallyBefore(const std::string& a, const std::string& b) {
  if (IsNegativeNumber(a) != IsNegativeNumber(b)) return IsNegativeNumber(a);
  return IsNegativeNumber(a) ? PartsBefore(b, a) : PartsBefore(a, b);
}

}  // namespace bitrade
