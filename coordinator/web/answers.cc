#include "coordinator/web/answers.h"

#include <algorithm>
#include <string>
#include <vector>

#include "common/result/value_order.h"
#include "common/util/text.h"
#include "coordinator/web/page_parts.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

using v1::RunStatus;

std::string Caveat(const RunStatus& status) {
  return status.complete() ? "" : "not final until the run is complete";
}

Html Cells(const std::vector<uint64_t>& counts) {
  Html cells;
  for (const uint64_t count : counts) cells += Html::Markup("<td>$0</td>", Grouped(count));
  return cells;
}

Html Dissections(const RunStatus& status, const Query& query) {
  Html headings = Html::Markup("<th>Pieces</th>");
  if (!query.only_matches)
    headings += Html::Markup("<th>All</th><th>Separated</th><th>Perfect</th>");
  if (query.selects()) headings += Html::Markup("<th>Matching</th>");
  Html rows;
  for (auto size = status.dissections().rbegin(); size != status.dissections().rend(); ++size) {
    std::vector<uint64_t> counts = {size->size()};
    if (!query.only_matches)
      counts.insert(counts.end(), {size->all(), size->separated(), size->perfect()});
    if (query.selects()) counts.push_back(size->matching());
    rows += Html::Markup("<tr>$0</tr>\n", Cells(counts));
  }
  return Section("dissections", "Dissections", Caveat(status), Table(headings, rows));
}

Html HistogramSection(const RunStatus& status, const Query& query) {
  Html headings = Html::Markup("<th>Size</th>");
  for (const std::string& name : query.count_by) headings += Html::Markup("<th>$0</th>", name);
  headings += query.dissections ? Html::Markup("<th>Dissections</th>")
                                : Html::Markup("<th>Species</th><th>Classes</th>");
  headings += Html::Markup("<th class='text'>Witness</th>");

  std::vector<v1::HistogramRow> sorted(status.histogram().begin(), status.histogram().end());
  std::ranges::sort(sorted, [](const v1::HistogramRow& a, const v1::HistogramRow& b) {
    if (a.size() != b.size()) return a.size() > b.size();
    return std::lexicographical_compare(a.values().begin(), a.values().end(), b.values().begin(),
                                        b.values().end(), NaturallyBefore);
  });
  Html rows;
  for (const v1::HistogramRow& row : sorted) {
    Html cells = Cells({row.size()});
    for (const std::string& value : row.values()) {
      cells += Html::Markup("<td><bdi>$0</bdi></td>", Printable(value));
    }
    cells += query.dissections ? Cells({row.dissections()}) : Cells({row.species(), row.classes()});
    rows += Html::Markup("<tr>$0<td class='text quiet'><bdi>$1</bdi></td></tr>\n", cells,
                         Printable(row.witness()));
  }
  std::string note = Caveat(status);
  if (status.histogram_rows() > sorted.size()) {
    absl::StrAppend(&note, note.empty() ? "" : " · ", Grouped(sorted.size()), " of ",
                    Grouped(status.histogram_rows()), " rows; bitrade results shows them all");
  }
  return Section("histogram", "Counts by value", note, Table(headings, rows));
}

}  // namespace

Query QueryOf(const v1::Run& run) {
  v1::Query message = run.query();
  if (!run.has_query()) {
    message = ToProto(Query{});
    *message.mutable_filter() = run.filter();
  }
  return FromProto(message).value_or(Query{});
}

Html MatchesTable(const RunStatus& status, const Query& query) {
  if (query.dissections) return {};
  Html rows;
  for (auto size = status.sizes().rbegin(); size != status.sizes().rend(); ++size) {
    rows += Html::Markup("<tr>$0</tr>\n",
                         Cells({size->size(), size->matching_species(), size->matching_classes()}));
  }
  return Section(
      "sizes", "Matches by size", Caveat(status),
      Table(Html::Markup("<th>Size</th><th>Matching species</th><th>Matching classes</th>"), rows));
}

Html AnswerSections(const RunStatus& status, const Query& query) {
  Html sections;
  if (query.dissections) sections += Dissections(status, query);
  if (!query.count_by.empty()) sections += HistogramSection(status, query);
  return sections;
}

}  // namespace bitrade
