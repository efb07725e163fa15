#include "common/dissection/report.h"

#include <nlohmann/json.hpp>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/dissection/geometry.h"
#include "common/dissection/line.h"

namespace bitrade {
namespace {

using Json = nlohmann::ordered_json;

Json Report(const Dissection& given) {
  const auto [dissection, separated, perfect] = Classify(given);
  return {{"valid", true},
          {"kind", "dissection"},
          {"size", dissection.size()},
          {"side", dissection.side},
          {"separated", separated},
          {"six_way_points", CountSixWayPoints(dissection)},
          {"broken_lines", CountBrokenLines(dissection)},
          {"perfect", perfect},
          {"largest_piece", LargestPiece(dissection)},
          {"smallest_piece", SmallestPiece(dissection)},
          {"symmetry", SymmetryOrder(dissection)},
          {"pieces", absl::StrJoin(SignedSides(dissection), ",")},
          {"canonical", DissectionLine(CanonicalForm(dissection))}};
}

}  // namespace

std::string DissectionReportTable(const Dissection& dissection) {
  const Json report = Report(dissection);
  std::string table;
  for (const auto& [name, value] : report.items()) {
    std::string text = value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_boolean()) text = value.get<bool>() ? "yes" : "no";
    absl::StrAppendFormat(&table, "%-15s%s\n", name, text);
  }
  return table;
}

std::string DissectionReportJson(const Dissection& dissection) {
  return Report(dissection).dump() + '\n';
}

}  // namespace bitrade
