#include "common/dissection/report.h"

#include <nlohmann/json.hpp>
#include <optional>

#include "absl/strings/str_format.h"
#include "common/dissection/geometry.h"
#include "common/dissection/line.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

using Json = nlohmann::ordered_json;

// An integer that a double cannot hold exactly is a string.
Json ToJson(const Value& value) {
  const std::string text = value.ToString();
  const bool is_literal = value.type() != ValueType::kText && text.size() <= 15;
  return is_literal ? Json::parse(text) : Json(text);
}

Json Report(const Dissection& dissection) {
  Json report = {{"valid", true}, {"kind", "dissection"}, {"size", dissection.size()}};
  const ClassifiedDissection classified = Classify(dissection);
  const Subject subject(classified, dissection.size());
  for (const Property* property : Properties()) {
    if (property->scope != Scope::kDissection) continue;
    if (const std::optional<Value> value = subject.Get(*property))
      report[std::string(property->name)] = ToJson(*value);
  }
  report["six_way_points"] = CountSixWayPoints(dissection);
  report["broken_lines"] = CountBrokenLines(dissection);
  report["canonical"] = DissectionLine(CanonicalForm(dissection));
  return report;
}

}  // namespace

std::string DissectionReportTable(const Dissection& dissection) {
  const Json report = Report(dissection);
  std::string table;
  for (const auto& [name, value] : report.items()) {
    std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_boolean()) text = value.get<bool>() ? "yes" : "no";
    absl::StrAppendFormat(&table, "%-14s %s\n", name, text);
  }
  return table;
}

std::string DissectionReportJson(const Dissection& dissection) {
  return Report(dissection).dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace bitrade
