// Writes a JSON object on one line, with its members in the order given. It fixes only the
// layout of the commands' output; nlohmann/json encodes the text. Not thread-safe.

#ifndef COMMON_UTIL_JSON_OBJECT_H_
#define COMMON_UTIL_JSON_OBJECT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitrade {

class JsonObject {
 public:
  JsonObject& Text(std::string_view key, std::string_view value);
  JsonObject& Texts(std::string_view key, const std::vector<std::string>& values);
  JsonObject& Boolean(std::string_view key, bool value);
  JsonObject& Integer(std::string_view key, uint64_t value);
  // As a string, since counts pass 2⁵³, where many readers start to round.
  JsonObject& Count(std::string_view key, uint64_t value);
  // As null if it is absent or not finite.
  JsonObject& Real(std::string_view key, std::optional<double> value);
  JsonObject& Object(std::string_view key, const JsonObject& value);
  JsonObject& Array(std::string_view key, const std::vector<JsonObject>& values);

  std::string ToString() const { return "{" + members_ + "}"; }

 private:
  JsonObject& Add(std::string_view key, const std::string& json);

  std::string members_;
};

}  // namespace bitrade

#endif  // COMMON_UTIL_JSON_OBJECT_H_
