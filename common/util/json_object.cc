#include "common/util/json_object.h"

#include <array>
#include <charconv>
#include <cmath>

#include "common/util/text.h"

namespace bitrade {

JsonObject& JsonObject::Text(std::string_view key, std::string_view value) {
  return Add(key, JsonString(value));
}

JsonObject& JsonObject::Texts(std::string_view key, const std::vector<std::string>& values) {
  std::string items;
  for (const std::string& value : values) items += (items.empty() ? "" : ", ") + JsonString(value);
  return Add(key, "[" + items + "]");
}

JsonObject& JsonObject::Boolean(std::string_view key, bool value) {
  return Add(key, value ? "true" : "false");
}

JsonObject& JsonObject::Integer(std::string_view key, uint64_t value) {
  return Add(key, std::to_string(value));
}

JsonObject& JsonObject::Count(std::string_view key, uint64_t value) {
  return Text(key, std::to_string(value));
}

JsonObject& JsonObject::Real(std::string_view key, std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return Add(key, "null");
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), *value).ptr;
  return Add(key, std::string(digits.data(), end));
}

JsonObject& JsonObject::Object(std::string_view key, const JsonObject& value) {
  return Add(key, value.ToString());
}

JsonObject& JsonObject::Array(std::string_view key, const std::vector<JsonObject>& values) {
  std::string items;
  for (const JsonObject& value : values) items += (items.empty() ? "" : ", ") + value.ToString();
  return Add(key, "[" + items + "]");
}

JsonObject& JsonObject::Add(std::string_view key, const std::string& json) {
  members_ += (members_.empty() ? "" : ", ") + JsonString(key) + ": " + json;
  return *this;
}

}  // namespace bitrade
