#include "cli/view/counts.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "cli/view/table.h"
#include "common/bitrade/triangulation.h"

namespace bitrade {
namespace {

// Rows, columns and symbols; or the order of a group; or nothing, for the whole of a size.
using Key = std::vector<int>;

uint64_t Lookup(const auto& counts, const auto& key) {
  const auto found = counts.find(key);
  return found == counts.end() ? 0 : found->second;
}

std::map<Key, uint64_t> Breakdown(const Series& series, int size, const std::string& by) {
  if (by.empty()) return {{Key{}, Lookup(series.by_size, size)}};
  std::map<Key, uint64_t> parts;
  if (!series.census->contains(size)) return parts;
  const Census& census = series.census->at(size);
  if (by == "shape") {
    for (const auto& [shape, classes] : census.by_shape) {
      parts[{shape.rows, shape.columns, shape.symbols}] = classes;
    }
  } else {
    for (const auto& [order, classes] : census.by_automorphisms) parts[{order}] = classes;
  }
  return parts;
}

// Each count that a search found follows `mark`.
Table Tabulate(const Counts& counts, const std::string& by, const std::string& mark) {
  Table table{.headings = {"size"}, .rows = {}};
  if (by == "shape") table.headings = {"size", "rows", "columns", "symbols"};
  if (by == "automorphisms") table.headings = {"size", "automorphisms"};
  std::vector<Series> shown = counts.series;
  std::erase_if(shown, [&by](const Series& series) { return !by.empty() && !series.census; });
  for (const Series& series : shown) table.headings.push_back(series.name);

  for (int size = kMinSize; size <= counts.max_size; ++size) {
    std::map<Key, std::vector<uint64_t>> lines;
    for (size_t i = 0; i < shown.size(); ++i) {
      for (const auto& [key, count] : Breakdown(shown[i], size, by)) {
        lines.try_emplace(key, shown.size()).first->second[i] = count;
      }
    }
    for (const auto& [key, line] : lines) {
      auto& row = table.rows.emplace_back(1, std::to_string(size));
      for (const int part : key) row.push_back(std::to_string(part));
      for (size_t i = 0; i < line.size(); ++i) {
        row.push_back(absl::StrCat(shown[i].from_formula ? "" : mark, line[i]));
      }
    }
  }
  return table;
}

absl::StatusOr<std::string> BFile(const Counts& counts, const std::string& column) {
  if (counts.standing != Standing::kFinal) {
    return absl::FailedPreconditionError(absl::StrCat(
        counts.standing == Standing::kWrong ? "the run failed its checks" : "the run is unfinished",
        ", and a b-file cannot say so; choose another --format"));
  }
  const std::string name = absl::StrReplaceAll(column, {{"-", "_"}});
  const auto series = column.empty() ? counts.series.begin()
                                     : std::ranges::find(counts.series, name, &Series::name);
  if (series == counts.series.end()) {
    return absl::InvalidArgumentError(
        absl::StrCat("--column ", column, " needs a run with a filter; choose classes or species"));
  }
  std::string text;
  for (int size = kMinSize; size <= counts.max_size; ++size) {
    absl::StrAppend(&text, size, " ", Lookup(series->by_size, size), "\n");
  }
  return text;
}

}  // namespace

absl::Status CheckFormat(const CountsFormat& format) {
  if (format.format == "bfile" && !format.by.empty()) {
    return absl::InvalidArgumentError(
        "a b-file holds one number for each size; leave out --by, or choose another --format");
  }
  if (format.format != "bfile" && !format.column.empty()) {
    return absl::InvalidArgumentError("--column chooses what a b-file holds; add --format bfile");
  }
  return absl::OkStatus();
}

JsonObject CountsJson(const Counts& counts, const std::string& by) {
  std::vector<JsonObject> sizes;
  for (int size = kMinSize; size <= counts.max_size; ++size) {
    JsonObject& entry = sizes.emplace_back().Integer("size", size);
    for (const Series& series : counts.series)
      entry.Count(series.name, Lookup(series.by_size, size));
    for (const Series& series : counts.series) {
      if (by.empty() || series.census == nullptr) continue;
      JsonObject parts;
      for (const auto& [key, count] : Breakdown(series, size, by)) {
        parts.Count(absl::StrJoin(key, ","), count);
      }
      entry.Object(absl::StrCat(series.census_prefix, "by_", by), parts);
    }
  }
  return JsonObject()
      .Integer("max_size", counts.max_size)
      .Boolean("complete", counts.standing == Standing::kFinal)
      .Array("sizes", sizes);
}

absl::StatusOr<std::string> CountsText(const Counts& counts, const CountsFormat& format) {
  if (format.format == "bfile") return BFile(counts, format.column);
  if (format.format == "csv") {
    Table table = Tabulate(counts, format.by, "");
    table.headings.emplace_back("complete");
    for (auto& row : table.rows) {
      row.emplace_back(counts.standing == Standing::kFinal ? "true" : "false");
    }
    return AsCsv(table);
  }

  const bool latex = format.format == "latex";
  std::vector<std::string> notes = counts.notes;
  std::string mark;
  if (counts.standing == Standing::kUnfinished) {
    notes.insert(notes.begin(), "The run is unfinished: these counts are not final.");
    mark = latex ? "$\\geq$ " : ">=";
  } else if (counts.standing == Standing::kWrong) {
    notes.insert(notes.begin(), "The run FAILED its checks: these counts are wrong.");
    mark = "?";
  }
  const Table table = Tabulate(counts, format.by, mark);
  if (latex) return AsLatex(table, notes);
  return absl::StrCat(absl::StrJoin(notes, "\n"), notes.empty() ? "" : "\n", AsText(table));
}

}  // namespace bitrade
