#include "cli/view/histogram.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "common/formats/text/latex_text.h"
#include "common/result/value_order.h"

namespace bitrade {
namespace {

bool ValuesBefore(const Histogram::value_type* a, const Histogram::value_type* b) {
  return std::ranges::lexicographical_compare(a->first.values, b->first.values, NaturallyBefore);
}

}  // namespace

RowList RowsInOrder(const Histogram& rows) {
  RowList list;
  for (const auto& row : rows) list.push_back(&row);
  std::ranges::sort(list, [](const auto* a, const auto* b) {
    return a->first.size != b->first.size ? a->first.size < b->first.size : ValuesBefore(a, b);
  });
  return list;
}

RowList LeastRows(const Histogram& rows) {
  RowList list;
  std::set<std::vector<std::string>> seen;
  for (const auto& row : rows) {
    if (seen.insert(row.first.values).second) list.push_back(&row);
  }
  std::ranges::sort(list, ValuesBefore);
  return list;
}

Table HistogramTable(const HistogramView& view, const RowList& rows, const std::string& mark,
                     bool latex) {
  Table table{.headings = {"size"}, .rows = {}, .ends_in_text = !latex};
  table.headings.insert(table.headings.end(), view.properties.begin(), view.properties.end());
  if (view.dissections) {
    table.headings.emplace_back("dissections");
  } else {
    table.headings.insert(table.headings.end(), {"classes", "species"});
  }
  if (!latex) table.headings.emplace_back("witness");

  for (const auto* entry : rows) {
    const auto& [key, counts] = *entry;
    auto& row = table.rows.emplace_back(1, std::to_string(key.size));
    for (const std::string& value : key.values)
      row.push_back(latex ? formats::LatexText(value) : value);
    if (view.dissections) {
      row.push_back(absl::StrCat(mark, counts.dissections));
    } else {
      row.insert(row.end(),
                 {absl::StrCat(mark, counts.classes), absl::StrCat(mark, counts.species)});
    }
    if (!latex) row.push_back(counts.witness);
  }
  return table;
}

JsonObject RowJson(const HistogramView& view, const Histogram::value_type& row) {
  const auto& [key, counts] = row;
  JsonObject json;
  json.Texts("values", key.values);
  if (view.dissections) {
    json.Count("dissections", counts.dissections);
  } else {
    json.Count("classes", counts.classes).Count("species", counts.species);
  }
  return json.Text("witness", counts.witness);
}

}  // namespace bitrade
