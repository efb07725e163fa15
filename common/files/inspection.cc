#include "common/files/inspection.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "common/bitrade/canonical.h"
#include "common/formats/codecs/codecs.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

void AppendFact(absl::string_view name, const absl::AlphaNum& value, std::string& out) {
  absl::StrAppendFormat(&out, "%-15s%s\n", name, value.Piece());
}

bool IsSpherical(const Inspection& facts) {
  return facts.unseparated.empty() && facts.components.size() == 1 && facts.genus == 0;
}

const char* JsonBool(bool value) { return value ? "true" : "false"; }

}  // namespace

Inspection Inspect(const LabelledBitrade& record) {
  Inspection facts;
  facts.size = record.bitrade.size();
  facts.shape = ShapeOf(record.bitrade);
  const Tau tau = ToTau(record.bitrade);
  if (tau.shape() != facts.shape) {
    for (const auto& [coordinate, number, cycles] : UnseparatedLines(record.bitrade)) {
      const bool has_line = coordinate == kRow && !record.row_lines[0].empty();
      facts.unseparated.push_back({coordinate, record.labels[coordinate][number], cycles,
                                   has_line ? record.row_lines[0][number] : 0});
    }
  }
  for (const Tau& component : Components(tau)) {
    facts.components.push_back({component.size(), component.shape(), Genus(component)});
    facts.genus += facts.components.back().genus;
  }
  for (int direction = 0; direction < 3; ++direction) {
    facts.tau[direction] = formats::CycleNotation(tau, direction);
  }
  facts.automorphisms = AutomorphismOrder(tau);
  facts.canonical = formats::CanonicalText(tau);
  return facts;
}

std::string ToTable(const Inspection& inspection) {
  std::string out;
  AppendFact("valid", IsSpherical(inspection) ? "yes, a spherical bitrade" : "yes", out);
  AppendFact("size", inspection.size, out);
  AppendFact("shape", ToString(inspection.shape), out);
  const bool separated = inspection.unseparated.empty();
  AppendFact("separated", separated ? "yes" : "no; the facts below are of its separation", out);
  for (const auto& [coordinate, label, cycles, line] : inspection.unseparated) {
    const std::string where = line == 0 ? "" : absl::StrCat(" (", LinePlace(line), ")");
    AppendFact("",
               absl::StrFormat("%s %s%s holds %d cycles", CoordinateName(coordinate), label, where,
                               cycles),
               out);
  }
  AppendFact("components", inspection.components.size(), out);
  if (inspection.components.size() > 1 || !separated) {
    for (const auto& [size, shape, genus] : inspection.components) {
      AppendFact("",
                 absl::StrFormat("size %d, shape %s, genus %d%s", size, ToString(shape), genus,
                                 size == 4 ? " (an intercalate)" : ""),
                 out);
    }
  }
  AppendFact("genus", inspection.genus, out);
  for (int direction = 0; direction < 3; ++direction) {
    AppendFact(absl::StrCat("tau", direction + 1), inspection.tau[direction], out);
  }
  AppendFact("automorphisms", inspection.automorphisms, out);
  AppendFact("canonical", inspection.canonical, out);
  return out;
}

std::string ToJson(const Inspection& inspection) {
  const auto append_unseparated = [](std::string* out, const Inspection::Unseparated& line) {
    absl::StrAppendFormat(out, R"({"kind":"%s","label":%s,"cycles":%d})",
                          CoordinateName(line.coordinate), JsonString(line.label), line.cycles);
  };
  const auto append_component = [](std::string* out, const Inspection::Component& component) {
    absl::StrAppendFormat(out, R"({"size":%d,"shape":[%s],"genus":%d})", component.size,
                          ToString(component.shape), component.genus);
  };
  // A number that a double cannot hold exactly is a string.
  const std::string& order = inspection.automorphisms;
  return absl::StrFormat(
      R"({"valid":true,"size":%d,"shape":[%s],"spherical":%s,"separated":%s,"unseparated":[%s],)"
      R"("components":%d,"component_list":[%s],"genus":%d,"tau":["%s"],"automorphisms":%s,)"
      R"("canonical":"%s"})"
      "\n",
      inspection.size, ToString(inspection.shape), JsonBool(IsSpherical(inspection)),
      JsonBool(inspection.unseparated.empty()),
      absl::StrJoin(inspection.unseparated, ",", append_unseparated), inspection.components.size(),
      absl::StrJoin(inspection.components, ",", append_component), inspection.genus,
      absl::StrJoin(inspection.tau, "\",\""), order.size() <= 15 ? order : JsonString(order),
      inspection.canonical);
}

std::string ProblemTable(const std::string& problem) {
  std::string out;
  AppendFact("valid", "no", out);
  AppendFact("problem", problem, out);
  return out;
}

std::string ProblemJson(const std::string& problem) {
  return absl::StrCat(R"({"valid":false,"problem":)", JsonString(problem), "}\n");
}

}  // namespace bitrade
