// What one survey has found so far, and whether it should go on. Not thread-safe.

#ifndef COMMON_SEARCH_SPECIES_SURVEY_STATE_H_
#define COMMON_SEARCH_SPECIES_SURVEY_STATE_H_

#include <utility>
#include <vector>

#include "common/search/code/code.h"
#include "common/search/cohort_table.h"
#include "common/search/pruner.h"
#include "common/search/search.h"

namespace bitrade::species {

class SurveyState {
 public:
  // The arguments must outlive it.
  SurveyState(const Pruner& pruner, const Limits& limits, const Inquiry& inquiry)
      : pruner_(pruner), limits_(limits), inquiry_(inquiry), cohorts_(inquiry) {}

  const Pruner& pruner() const { return pruner_; }
  const Inquiry& inquiry() const { return inquiry_; }
  CohortTable& cohorts() { return cohorts_; }

  bool stopped() const { return stopped_; }
  void Poll() { stopped_ = stopped_ || (limits_.should_stop && limits_.should_stop()); }

  // Leaves a node and its subtree uncounted.
  void HandBack(Node node) {
    remaining_.push_back(std::move(node));
    stopped_ = stopped_ || remaining_.size() >= limits_.max_remaining;
  }

  SurveyResult Finish() && {
    SurveyResult result;
    result.remaining = std::move(remaining_);
    result.cohorts = std::move(cohorts_).Finish();
    for (const Cohort& cohort : result.cohorts) {
      AddSpecies(cohort.traits.summary, cohort.species, result.tally);
    }
    return result;
  }

 private:
  const Pruner& pruner_;
  const Limits& limits_;
  const Inquiry& inquiry_;
  CohortTable cohorts_;
  std::vector<Node> remaining_;
  bool stopped_ = false;
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_SURVEY_STATE_H_
