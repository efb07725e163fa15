#include "common/search/search.h"

#include <utility>

#include "common/search/cohort_table.h"

namespace bitrade {

absl::StatusOr<SurveyResult> Search::Survey(std::span<const Node> nodes, const Limits& limits,
                                            const Inquiry& inquiry) const {
  CohortTable cohorts(inquiry);
  absl::StatusOr<Exploration> exploration =
      Explore(nodes, limits, [&](const Triangulation& graph, const SpeciesSummary& summary) {
        cohorts.Add(TraitsOf(graph, summary, inquiry.measures), graph);
      });
  if (!exploration.ok()) return exploration.status();
  return SurveyResult{*std::move(exploration), std::move(cohorts).Finish()};
}

}  // namespace bitrade
