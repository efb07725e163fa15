#include "common/query/dissection_question.h"

#include <string>
#include <utility>
#include <vector>

#include "common/search/code/code.h"
#include "common/util/status_macros.h"

namespace bitrade::query {
namespace {

DissectionDetail DetailOf(Facts facts) {
  if (Includes(kDissectionKindFact, facts)) return DissectionDetail::kKind;
  if (Includes(kDissectionSideFact, facts)) return DissectionDetail::kSide;
  return Includes(kDissectionExtremesFact, facts) ? DissectionDetail::kExtremes
                                                  : DissectionDetail::kPieces;
}

}  // namespace

DissectionQuestion ToDissectionQuestion(const Criteria& criteria, absl::Status* fault) {
  DissectionQuestion question;
  question.matches_detail = DetailOf(criteria.condition_facts());
  question.values_detail = DetailOf(criteria.value_facts());
  if (criteria.query().selects()) {
    question.matches = [&criteria, fault](const ClassifiedDissection& found) {
      const absl::StatusOr<Truth> truth = criteria.Test(Subject(found, found.dissection.size()));
      if (fault != nullptr) fault->Update(truth.status());
      return truth.value_or(Truth::kFalse) == Truth::kTrue;
    };
  }
  if (!criteria.count_by().empty()) {
    question.values = [&criteria, fault](const ClassifiedDissection& found) {
      auto values = criteria.Values(Subject(found, found.dissection.size()));
      if (fault != nullptr) fault->Update(values.status());
      return std::move(values).value_or(std::vector<std::string>());
    };
  }
  return question;
}

absl::StatusOr<Answer> ExploreDissections(const Criteria& criteria, InstructionSet instruction_set,
                                          const Search& search, std::span<const Node> nodes,
                                          const Limits& limits, const Room& room) {
  absl::Status fault;
  DissectionEvaluator evaluator(ToDissectionQuestion(criteria, &fault), instruction_set);
  Answer answer;
  std::vector<uint64_t> matches;  // By cohort.
  Inquiry inquiry;
  inquiry.batch_size = room.kept == 0 ? inquiry.batch_size : 1;
  inquiry.visit = [&](std::span<const Specimen> specimens) {
    for (const auto& [graph, traits, cohort] : specimens) {
      if (!evaluator.Count(graph, traits->summary)) continue;
      if (cohort >= matches.size()) matches.resize(cohort + 1);
      ++matches[cohort];
      if (room.kept > 0) answer.kept.push_back(species::Encode(graph));
    }
  };
  Limits bounded = limits;
  bounded.should_stop = [&] {
    return !fault.ok() || (room.kept > 0 && answer.kept.size() >= room.kept) ||
           evaluator.histogram_bytes() >= room.histogram_bytes ||
           (limits.should_stop && limits.should_stop());
  };

  ASSIGN_OR_RETURN(SurveyResult survey, search.Survey(nodes, bounded, inquiry));
  std::move(evaluator).Finish(answer.result);
  RETURN_IF_ERROR(fault);
  for (size_t i = 0; i < matches.size() && criteria.query().selects(); ++i) {
    AddSpecies(survey.cohorts[i].traits.summary, matches[i], answer.result.matched);
  }
  answer.result.found = std::move(survey.tally);
  answer.remaining = std::move(survey.remaining);
  return answer;
}

}  // namespace bitrade::query
