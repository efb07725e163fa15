#include "common/dissection/records.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/dissection/drawing.h"
#include "common/dissection/line.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

using Json = nlohmann::ordered_json;

// In the order of the enumeration.
constexpr std::array kFormatNames = {"line", "canonical", "jsonl", "tikz"};
// Room for kMaxPieces with a number on each line.
constexpr size_t kMaxJsonBytes = size_t{4} << 20;

Json ToJson(const Dissection& dissection) {
  Json triangles = Json::array();
  for (const Piece& piece : dissection.pieces) triangles.push_back({piece.x, piece.y, piece.side});
  return {{"size", dissection.size()}, {"side", dissection.side}, {"triangles", triangles}};
}

// The library would round a fraction, and wrap a number past 2^63.
bool IsInteger(const Json& value) {
  return value.is_number_unsigned() ? value.get<uint64_t>() <= INT64_MAX
                                    : value.is_number_integer();
}

absl::StatusOr<Dissection> FromJson(const std::string& text) {
  // Nothing that is read lies deeper, and copying a very deep value would exhaust the stack.
  const auto is_shallow = [](int depth, Json::parse_event_t, Json&) { return depth <= 4; };
  const Json json = Json::parse(text, is_shallow, /*allow_exceptions=*/false);
  if (!json.is_object()) return absl::InvalidArgumentError("this is not one whole JSON object");
  if (!json.contains("side") || !IsInteger(json["side"])) {
    return absl::InvalidArgumentError(
        absl::StrCat("a dissection needs \"side\", an integer from 1 to ", kMaxDissectionSide));
  }
  if (!json.contains("triangles") || !json["triangles"].is_array())
    return absl::InvalidArgumentError("a dissection needs \"triangles\", a list of [x, y, side]");

  Dissection dissection = {json["side"].get<int64_t>(), {}};
  for (const Json& piece : json["triangles"]) {
    if (!piece.is_array() || piece.size() != 3 ||
        !std::all_of(piece.begin(), piece.end(), IsInteger)) {
      return absl::InvalidArgumentError(
          absl::StrCat("piece ", dissection.size() + 1,
                       " must be three integers [x, y, side] of at most ", kMaxDissectionSide));
    }
    dissection.pieces.push_back(
        {piece[0].get<int64_t>(), piece[1].get<int64_t>(), piece[2].get<int64_t>()});
  }
  if (json.contains("size") && json["size"] != dissection.size()) {
    return absl::InvalidArgumentError(
        absl::StrCat("\"size\" must be the number of triangles, which is ", dissection.size()));
  }
  return dissection;
}

// Follows the braces of JSON text, to find where an object that spans lines ends.
class BraceCounter {
 public:
  bool open() const { return depth_ > 0; }

  void Read(std::string_view line) {
    bool quoted = false;  // No string spans lines.
    for (size_t i = 0; i < line.size(); ++i) {
      if (line[i] == '"') quoted = !quoted;
      if (line[i] == '\\') {
        ++i;
      } else if (!quoted) {
        depth_ += (line[i] == '{') - (line[i] == '}');
      }
    }
  }

 private:
  int64_t depth_ = 0;
};

bool IsSkipped(std::string_view stripped_line) {
  return stripped_line.empty() || stripped_line.front() == '#';
}

}  // namespace

std::vector<std::string> DissectionFormatNames() {
  return {kFormatNames.begin(), kFormatNames.end()};
}

absl::StatusOr<DissectionFormat> ParseDissectionFormat(std::string_view name) {
  const auto* const found = std::ranges::find(kFormatNames, name);
  if (found != kFormatNames.end())
    return static_cast<DissectionFormat>(found - kFormatNames.begin());
  return absl::InvalidArgumentError(absl::StrCat("a dissection cannot be written as '",
                                                 Printable(name), "'; choose from ",
                                                 absl::StrJoin(kFormatNames, ", ")));
}

void AppendDissection(const Dissection& dissection, DissectionFormat format, std::string& out) {
  switch (format) {
    case DissectionFormat::kLine:
      out += DissectionLine(dissection);
      break;
    case DissectionFormat::kCanonical:
      out += DissectionLine(CanonicalForm(dissection));
      break;
    case DissectionFormat::kJsonl:
      out += ToJson(dissection).dump();
      break;
    case DissectionFormat::kTikz:
      out += DrawDissectionTikz(dissection);
      break;
  }
  out += '\n';
}

bool StartsDissections(std::string_view start) {
  do {
    start.remove_prefix(std::min(start.find_first_not_of(" \t\r\n"), start.size()));
    if (start.starts_with('{')) return start.find("\"triangles\"") < start.find('}');
    if (!IsSkipped(start)) return StartsDissectionLine(start);
    start.remove_prefix(std::min(start.find_first_of("\r\n"), start.size()));
  } while (!start.empty());
  return false;
}

absl::StatusOr<std::optional<Dissection>> NextDissection(
    const std::function<bool(std::string&)>& next_line) {
  std::string record;
  do {
    if (!next_line(record)) return std::nullopt;
    absl::StripAsciiWhitespace(&record);
  } while (IsSkipped(record));
  if (record.front() != '{') return ReadDissectionLine(record);

  BraceCounter braces;
  braces.Read(record);
  for (std::string line; braces.open() && record.size() <= kMaxJsonBytes && next_line(line);) {
    braces.Read(line);
    absl::StrAppend(&record, "\n", line);
  }
  if (record.size() > kMaxJsonBytes) {
    return absl::InvalidArgumentError(
        absl::StrCat("a dissection in JSON may take at most ", kMaxJsonBytes, " bytes"));
  }
  return FromJson(record);
}

}  // namespace bitrade
