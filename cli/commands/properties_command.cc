#include <iostream>
#include <nlohmann/json.hpp>
#include <string>

#include "absl/strings/str_format.h"
#include "cli/flags/command.h"
#include "common/query/property.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class PropertiesCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    flags.Choice("--format", {"table", "json"}, format_, "How to print the list");
  }

  absl::Status Run() override {
    for (const Property* property : Properties()) {
      RETURN_IF_ERROR(FindProperty(property->name).status());
    }
    std::cout << (format_ == "json" ? AsJson() : AsTable());
    return absl::OkStatus();
  }

  static std::string AsJson() {
    nlohmann::ordered_json list = nlohmann::ordered_json::array();
    for (const Property* property : Properties()) {
      list.push_back({{"name", property->name},
                      {"version", property->version},
                      {"type", ToString(property->type)},
                      {"of", ToString(property->scope)},
                      {"help", property->help}});
    }
    const nlohmann::ordered_json whole = {{"properties", list}};
    return whole.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
  }

  static std::string AsTable() {
    static constexpr char kRow[] = "%-21s %-8s %-11s %-8s %s\n";  // NOLINT(*-avoid-c-arrays)
    std::string table = absl::StrFormat(kRow, "name", "type", "of a", "version", "meaning");
    for (const bool of_dissection : {false, true}) {
      for (const Property* property : Properties()) {
        if ((property->scope == Scope::kDissection) != of_dissection) continue;
        table += absl::StrFormat(kRow, std::string(property->name), ToString(property->type),
                                 ToString(property->scope), std::to_string(property->version),
                                 std::string(property->help));
      }
    }
    return table;
  }

  std::string format_ = "table";
};

const CommandRegistration kProperties = Register<PropertiesCommand>(
    "properties", "List what --where and --count-by can ask",
    R"(A property of a dissection needs --dissections. --property NAME=COMMAND adds one of your own.

Examples:
  bitrade run --max-size 20 --count-by group
  bitrade run --max-size 24 --where 'max_degree <= 8 and not four_connected' --count-by shape
)");

}  // namespace
}  // namespace bitrade
