#include "common/files/inspection.h"

#include <nlohmann/json.hpp>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/bitrade/canonical.h"
#include "common/bitrade/species_form.h"
#include "common/formats/codecs/codecs.h"

namespace bitrade {
namespace {

using Json = nlohmann::ordered_json;

void AppendFact(absl::string_view name, const absl::AlphaNum& value, std::string& out) {
  absl::StrAppendFormat(&out, "%-14s %s\n", name, value.Piece());
}

bool IsSpherical(const Inspection& facts) {
  return facts.unseparated.empty() && facts.components.size() == 1 && facts.genus == 0;
}

Json ShapeJson(const Shape& shape) { return {shape.rows, shape.columns, shape.symbols}; }

// A number that a double cannot hold exactly is a string.
Json IntegerJson(const std::string& digits) {
  return digits.size() <= 15 ? Json(std::stoll(digits)) : Json(digits);
}

std::string JsonLine(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json ValueJson(const Value& value) {
  if (value.type() == ValueType::kBoolean) return value == Value(true);
  return value.type() == ValueType::kInteger ? IntegerJson(value.ToString())
                                             : Json(value.ToString());
}

void AppendEmbedding(const GroupEmbedding& embedding, const Labels& labels, std::string& out) {
  AppendFact("embedding", "row + column = symbol, in the group " + embedding.group, out);
  for (int c = 0; c < 3; ++c) {
    std::string line = absl::StrFormat("%-8s", CoordinateName(c) + "s");
    for (const auto& [number, element] : embedding.elements[c]) {
      absl::StrAppend(&line, " ", labels[c][number], "→", element);
    }
    AppendFact("", line, out);
  }
}

Json EmbeddingJson(const GroupEmbedding& embedding, const Labels& labels) {
  Json json = {{"group", embedding.group}};
  for (int c = 0; c < 3; ++c) {
    Json& elements = json[CoordinateName(c) + "s"];
    for (const auto& [number, element] : embedding.elements[c])
      elements[labels[c][number]] = element;
  }
  return json;
}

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
  facts.species = formats::CanonicalText(CanonicalSpeciesForm(tau));
  return facts;
}

Inspection InspectFully(const LabelledBitrade& record) {
  Inspection facts = Inspect(record);
  facts.description = Describe(record.bitrade);
  facts.labels = record.labels;
  const std::set<std::string> shown = {"size", "shape", "genus", "automorphisms"};
  std::erase_if(facts.description.values,
                [&](const auto& value) { return shown.contains(value.first); });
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
  AppendFact("species", inspection.species, out);
  const auto& [values, embedding] = inspection.description;
  for (const auto& [name, value] : values) {
    const char* answer = value == Value(true) ? "yes" : "no";
    AppendFact(name, value.type() == ValueType::kBoolean ? answer : value.ToString(), out);
  }
  if (embedding) AppendEmbedding(*embedding, inspection.labels, out);
  return out;
}

std::string ToJson(const Inspection& inspection) {
  Json unseparated = Json::array();
  for (const Inspection::Unseparated& line : inspection.unseparated) {
    unseparated.push_back({{"kind", CoordinateName(line.coordinate)},
                           {"label", line.label},
                           {"cycles", line.cycles}});
  }
  Json components = Json::array();
  for (const auto& [size, shape, genus] : inspection.components) {
    components.push_back({{"size", size}, {"shape", ShapeJson(shape)}, {"genus", genus}});
  }
  Json json = {{"valid", true},
               {"size", inspection.size},
               {"shape", ShapeJson(inspection.shape)},
               {"spherical", IsSpherical(inspection)},
               {"separated", inspection.unseparated.empty()},
               {"unseparated", unseparated},
               {"components", inspection.components.size()},
               {"component_list", components},
               {"genus", inspection.genus},
               {"tau", inspection.tau},
               {"automorphisms", IntegerJson(inspection.automorphisms)},
               {"canonical", inspection.canonical},
               {"species", inspection.species}};
  const auto& [values, embedding] = inspection.description;
  for (const auto& [name, value] : values) json.emplace(name, ValueJson(value));
  if (embedding) json["embedding"] = EmbeddingJson(*embedding, inspection.labels);
  return JsonLine(json);
}

std::string ProblemTable(const std::string& problem) {
  std::string out;
  AppendFact("valid", "no", out);
  AppendFact("problem", problem, out);
  return out;
}

std::string ProblemJson(const std::string& problem) {
  return JsonLine({{"valid", false}, {"problem", problem}});
}

}  // namespace bitrade
