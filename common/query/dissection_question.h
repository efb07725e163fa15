// Puts a query to dissections, through common/dissection's evaluator. Thread-safe.

#ifndef COMMON_QUERY_DISSECTION_QUESTION_H_
#define COMMON_QUERY_DISSECTION_QUESTION_H_

#include <span>

#include "absl/status/statusor.h"
#include "common/dissection/evaluator.h"
#include "common/query/criteria.h"

namespace bitrade::query {

// `criteria` must outlive the result. So must `fault`, if given, which takes the first error.
DissectionQuestion ToDissectionQuestion(const Criteria& criteria, absl::Status* fault);

// As Question::Explore.
absl::StatusOr<Answer> ExploreDissections(const Criteria& criteria, InstructionSet instruction_set,
                                          const Search& search, std::span<const Node> nodes,
                                          const Limits& limits, const Room& room);

}  // namespace bitrade::query

#endif  // COMMON_QUERY_DISSECTION_QUESTION_H_
