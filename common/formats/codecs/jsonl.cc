// One JSON object for each bitrade. The reader also takes objects spread over lines or gathered in
// an array, and the output of `bitrade inspect`.

#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <set>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

using Json = nlohmann::json;

constexpr std::array kHalfKeys = {"first", "second"};
constexpr std::array kLabelKeys = {"row_labels", "column_labels", "symbol_labels"};

// Room for kMaxCells, however they are indented and labelled.
constexpr size_t kMaxObjectBytes = size_t{8} << 20;

void AppendArray(const std::array<int, 3>& numbers, std::string& out) {
  out += '[';
  for (const int number : numbers) {
    AppendNumber(number, out);
    out += ',';
  }
  out.back() = ']';
}

absl::StatusOr<std::vector<std::string>> ParseLabels(const Json& object, const char* key,
                                                     const std::string& place) {
  std::vector<std::string> labels;
  const auto list = object.find(key);
  if (list == object.end()) return labels;
  if (!list->is_array()) return SyntaxError(place, absl::StrCat(key, " must be a list"));
  std::set<std::string> seen;
  for (const Json& item : *list) {
    if (!item.is_string()) return SyntaxError(place, absl::StrCat(key, " must be strings"));
    // As a grid would give it, so that every format can hold it.
    std::string label = item.get<std::string>();
    Normalize(label);
    absl::StripAsciiWhitespace(&label);
    if (IsEmptyMark(label) || !seen.insert(label).second) {
      return SyntaxError(place, absl::StrCat(Excerpt(label), " in ", key,
                                             " is repeated, or is a mark for an empty cell"));
    }
    labels.push_back(std::move(label));
  }
  return labels;
}

std::optional<Entry> ParseEntry(const Json& item, const Labels& labels) {
  if (!item.is_array() || item.size() != 3) return std::nullopt;
  Entry entry{};
  for (size_t c = 0; c < 3; ++c) {
    const double limit = labels[c].empty() ? 1e9 : static_cast<double>(labels[c].size());
    const double number = item[c].is_number() ? item[c].get<double>() : -1;
    if (number < 0 || number >= limit || number != std::trunc(number)) return std::nullopt;
    entry[c] = static_cast<int>(number);
  }
  return entry;
}

absl::StatusOr<LabelledBitrade> ParseObject(const std::string& text, const std::string& place) {
  const Json object = Json::parse(text, nullptr, /*allow_exceptions=*/false);
  if (!object.is_object()) return SyntaxError(place, "the object is not valid JSON");
  if (const auto form = object.find("canonical");
      !object.contains("first") && form != object.end() && form->is_string()) {
    return FromCanonicalText(form->get_ref<const std::string&>(), place);
  }
  LabelledBitrade draft;
  for (int c = 0; c < 3; ++c) {
    ASSIGN_OR_RETURN(draft.labels[c], ParseLabels(object, kLabelKeys[c], place));
  }
  for (int half = 0; half < 2; ++half) {
    const auto list = object.find(kHalfKeys[half]);
    if (list == object.end() || !list->is_array()) {
      return SyntaxError(place,
                         R"(the object needs the lists "first" and "second", or "canonical")");
    }
    std::vector<Entry>& entries = draft.bitrade.halves[half];
    for (const Json& item : *list) {
      const std::optional<Entry> entry = ParseEntry(item, draft.labels);
      if (!entry) {
        return SyntaxError(place, absl::StrCat("entry ", entries.size() + 1, " of \"",
                                               kHalfKeys[half], "\" is not [row, column, symbol] ",
                                               "in numbers from 0, within the labels if any"));
      }
      entries.push_back(*entry);
    }
  }
  return Complete(std::move(draft), place);
}

class JsonlReader {
 public:
  explicit JsonlReader(Input& input) : input_(input) {}

  Parsed Next() {
    while ((at_ = line_.find_first_not_of("[], \t", at_)) == std::string::npos) {
      if (!NextLine()) return std::nullopt;
    }
    const std::string place = LinePlace(input_.line_number());
    if (line_[at_] != '{') {
      return SyntaxError(place, "expected a JSON object, not " + Excerpt(line_.substr(at_)));
    }
    std::string text;
    bool quoted = false;
    bool escaped = false;
    for (int depth = 0; text.empty() || depth > 0;) {
      if (at_ == line_.size()) {
        if (quoted || !NextLine()) return SyntaxError(place, "the JSON object is cut short");
        text += '\n';
      }
      if (text.size() > kMaxObjectBytes) return TooManyCells(place);
      const char c = line_[at_++];
      text += c;
      if (std::exchange(escaped, c == '\\' && !escaped)) continue;
      if (c == '"') quoted = !quoted;
      if (!quoted) depth += c == '{' ? 1 : c == '}' ? -1 : 0;
    }
    return ParseObject(text, place);
  }

 private:
  // Only whole lines are comments here, since JSON has its own rules for quotes.
  bool NextLine() {
    at_ = 0;
    while (input_.NextLine(line_)) {
      if (line_.starts_with("\xef\xbb\xbf")) line_.erase(0, 3);
      if (!WithoutComment(line_).empty()) return true;
    }
    return false;
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
};

}  // namespace

// Listing writes millions of these, and building a Json of each would take most of its time.
void AppendJsonl(const Squares& squares, std::string& out) {
  out += "{\"size\":";
  AppendNumber(static_cast<int>(squares.halves[0].size()), out);
  out += ",\"shape\":";
  AppendArray({squares.shape.rows, squares.shape.columns, squares.shape.symbols}, out);
  for (int half = 0; half < 2; ++half) {
    absl::StrAppend(&out, ",\"", kHalfKeys[half], "\":[");
    for (const Entry& entry : squares.halves[half]) {
      AppendArray(entry, out);
      out += ',';
    }
    out.back() = ']';
  }
  for (int c = 0; c < 3; ++c) {
    if (squares.IsNumbered(c)) continue;
    absl::StrAppend(&out, ",\"", kLabelKeys[c], "\":", Json((*squares.labels)[c]).dump());
  }
  out += "}\n";
}

Parser JsonlParser(Input& input) {
  return [reader = std::make_shared<JsonlReader>(input)] { return reader->Next(); };
}

}  // namespace bitrade::formats
