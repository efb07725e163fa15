// Describes a command's flags, apart from the library that parses them. Not thread-safe.

#ifndef CLI_FLAGS_FLAGS_H_
#define CLI_FLAGS_FLAGS_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "common/util/duration.h"

namespace bitrade {

// Takes one value of a flag. An error's message is shown after the flag's name.
using FlagParser = std::function<absl::Status(const std::string& value)>;

struct Flag {
  Flag& Required() {
    required = true;
    return *this;
  }
  // The parser sees each value in turn. Other flags may be given only once.
  Flag& Repeatable() {
    repeatable = true;
    return *this;
  }
  // Only for --help: the bound variable's initial value is the real default.
  Flag& Default(std::string text) {
    default_text = std::move(text);
    return *this;
  }

  std::string name;        // "--max-size", or "FILE" for a positional argument.
  std::string value_name;  // "N"; empty for a switch.
  FlagParser parse;
  std::string help;
  bool required = false;
  bool repeatable = false;
  std::string default_text{};
};

// A whole decimal number in min..max. The error gives the value found and the range expected.
absl::StatusOr<int64_t> ParseInteger(const std::string& text, int64_t min, int64_t max);

// Each method binds a flag to a variable, which is left alone unless the flag is given. The
// variable must outlive this object. It may be a std::optional, to learn whether it was given.
class Flags {
 public:
  Flag& Custom(std::string name, std::string value_name, FlagParser parse, std::string help);

  Flag& Switch(std::string name, bool& target, std::string help);

  // Any text but the empty one.
  Flag& Text(std::string name, std::string value_name, std::string& target, std::string help);

  // One of `choices`, which --help lists.
  Flag& Choice(std::string name, const std::vector<std::string>& choices, std::string& target,
               std::string help);

  // `parse` takes a const std::string& and returns an absl::StatusOr of the value.
  template <typename Target, typename Parser>
  Flag& Parsed(std::string name, std::string value_name, Target& target, Parser parse,
               std::string help) {
    const auto assign = [&target, parse](const std::string& text) {
      auto value = parse(text);
      if (!value.ok()) return value.status();
      target = static_cast<Target>(*std::move(value));
      return absl::OkStatus();
    };
    return Custom(std::move(name), std::move(value_name), assign, std::move(help));
  }

  // Requires that Target can hold min..max.
  template <typename Target>
  Flag& Integer(std::string name, std::string value_name, Target& target, int64_t min, int64_t max,
                std::string help) {
    const auto parse = [min, max](const std::string& text) { return ParseInteger(text, min, max); };
    return Parsed(std::move(name), std::move(value_name), target, parse, std::move(help));
  }

  // A duration as ParseDuration reads it, of at least `min`.
  Flag& Time(std::string name, std::chrono::nanoseconds& target, std::chrono::nanoseconds min,
             std::string help);

  const std::deque<Flag>& all() const { return flags_; }

 private:
  std::deque<Flag> flags_;
};

}  // namespace bitrade

#endif  // CLI_FLAGS_FLAGS_H_
