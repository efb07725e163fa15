#include "common/query/question.h"

#include <utility>

#include "common/search/filter/filtered_search.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class FilterQuestion final : public Question {
 public:
  explicit FilterQuestion(Filter filter) : filter_(std::move(filter)) {}

  const Query& query() const override { return filter_.spec(); }

  absl::StatusOr<Answer> Explore(const Search& search, std::span<const Node> nodes,
                                 const Limits& limits, const Room& room) const override {
    ASSIGN_OR_RETURN(Findings findings, FilteredSearch(search, filter_, nodes, limits, room.kept));
    if (!query().selects()) findings.matches.clear();
    return Answer{{std::move(findings.tally), std::move(findings.matches)},
                  std::move(findings.kept),
                  std::move(findings.remaining)};
  }

 private:
  const Filter filter_;
};

}  // namespace

Features NeededFeatures(const Query& /*query*/) { return {}; }

absl::StatusOr<Features> OfferedFeatures(const Programs& /*programs*/) { return Features{}; }

absl::StatusOr<std::shared_ptr<const Question>> Question::Compile(
    const Query& query, int max_size, const Programs& /*programs*/,
    InstructionSet /*instruction_set*/) {
  if (!query.where.empty() || !query.count_by.empty() || query.only_matches || query.dissections) {
    return absl::FailedPreconditionError("this build cannot answer " + ToString(query));
  }
  ASSIGN_OR_RETURN(Filter filter, Filter::Make(query, max_size));
  return std::make_shared<FilterQuestion>(std::move(filter));
}

}  // namespace bitrade
