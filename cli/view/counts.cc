#include "cli/view/counts.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "cli/view/table.h"
#include "common/bitrade/triangulation.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// Rows, columns and symbols; or the order of a group; or nothing, for the whole of a size.
using Key = std::vector<int>;

// The census that `by` names, or "" if it names none.
std::string CensusBy(const std::string& by) {
  return by == "shape" || by == "automorphisms" ? by : "";
}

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

// The table that a format with room for only one shows.
Table MainTable(const Counts& counts, const std::string& by, const std::string& mark, bool latex) {
  const HistogramView& view = counts.histogram;
  if (by == "least-size") return HistogramTable(view, LeastRows(view.rows), mark, latex);
  if (by.empty() && view.present())
    return HistogramTable(view, RowsInOrder(view.rows), mark, latex);
  return Tabulate(counts, CensusBy(by), mark);
}

auto FindColumn(const Counts& counts, const std::string& column) {
  if (column.empty()) return counts.series.begin();
  return std::ranges::find(counts.series, absl::StrReplaceAll(column, {{"-", "_"}}), &Series::name);
}

absl::StatusOr<std::string> BFile(const Counts& counts, const std::string& column) {
  if (counts.standing != Standing::kFinal) {
    return absl::FailedPreconditionError(absl::StrCat(
        counts.standing == Standing::kWrong ? "the run failed its checks" : "the run is unfinished",
        ", and a b-file cannot say so; choose another --format"));
  }
  const auto series = FindColumn(counts, column);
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

absl::Status CheckAvailable(const Counts& counts, const CountsFormat& format) {
  if (format.by == "least-size" && !counts.histogram.present()) {
    return absl::InvalidArgumentError("--by least-size needs a run with --count-by");
  }
  if (FindColumn(counts, format.column) != counts.series.end()) return absl::OkStatus();
  std::vector<std::string> names;
  for (const Series& series : counts.series)
    names.push_back(absl::StrReplaceAll(series.name, {{"_", "-"}}));
  const char* needs = format.column.ends_with("dissections")  ? "--dissections"
                      : format.column.starts_with("matching") ? "a filter"
                                                              : "no --only-matches";
  return absl::InvalidArgumentError(
      absl::StrCat("--column ", format.column, " needs a run with ", needs,
                   format.column == "matching-dissections" ? " and a filter" : "", "; choose ",
                   absl::StrJoin(names, " or ")));
}

JsonObject CountsJson(const Counts& counts, const std::string& requested_by) {
  const std::string by = CensusBy(requested_by);
  const HistogramView& view = counts.histogram;
  std::map<int, std::vector<JsonObject>> histograms;
  for (const auto* row : RowsInOrder(view.rows))
    histograms[row->first.size].push_back(RowJson(view, *row));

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
    if (view.present()) entry.Array("histogram", histograms[size]);
  }
  JsonObject json;
  json.Integer("max_size", counts.max_size)
      .Boolean("complete", counts.standing == Standing::kFinal)
      .Array("sizes", sizes);
  if (requested_by != "least-size") return json;
  std::vector<JsonObject> least;
  for (const auto* row : LeastRows(view.rows))
    least.push_back(RowJson(view, *row).Integer("size", row->first.size));
  return json.Array("least_sizes", least);
}

absl::StatusOr<std::string> CountsText(const Counts& counts, const CountsFormat& format) {
  RETURN_IF_ERROR(CheckAvailable(counts, format));
  if (format.format == "bfile") return BFile(counts, format.column);
  if (format.format == "csv") {
    Table table = MainTable(counts, format.by, "", false);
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
  const Table table = MainTable(counts, format.by, mark, latex);
  if (latex) return AsLatex(table, notes);
  std::string text;
  for (const std::string& note : notes) absl::StrAppend(&text, note, "\n");
  if (format.by.empty() && counts.histogram.present()) {
    absl::StrAppend(&text, AsText(Tabulate(counts, "", mark)), "\n");
  }
  return text + AsText(table);
}

}  // namespace bitrade
