// Puts a question to every dissection of the species that it is shown, and counts the answers. Not
// thread-safe: each exploration makes its own.

#ifndef COMMON_DISSECTION_EVALUATOR_H_
#define COMMON_DISSECTION_EVALUATOR_H_

#include <array>
#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "common/bitrade/triangulation.h"
#include "common/dissection/dissection.h"
#include "common/dissection/generator.h"
#include "common/result/result.h"
#include "common/search/instruction_set.h"
#include "common/search/tally.h"

namespace bitrade {

struct DissectionQuestion {
  // If empty, every dissection matches, and matches are not counted apart.
  std::function<bool(const ClassifiedDissection&)> matches;
  DissectionDetail matches_detail = DissectionDetail::kKind;  // The most that it reads.
  // The values that name a match's row. If empty, there is no histogram.
  std::function<std::vector<std::string>(const ClassifiedDissection&)> values;
  DissectionDetail values_detail = DissectionDetail::kKind;
};

class DissectionEvaluator {
 public:
  // Requires a supported instruction set.
  DissectionEvaluator(DissectionQuestion question, InstructionSet instruction_set);

  // Counts the dissections of a species, and says whether any matches. `graph` is any of its
  // classes.
  bool Count(const Triangulation& graph, const SpeciesSummary& summary);

  // The canonical form of each match of a species. Counts nothing.
  std::vector<Dissection> Matches(const Triangulation& graph, const SpeciesSummary& summary);

  // ReportBytes of the histogram so far. One species adds at most 2 * kMaxSize rows.
  size_t histogram_bytes() const { return histogram_bytes_; }

  // Sets the dissections and the histogram of `result`.
  void Finish(Result& result) &&;

 private:
  // What is known of all the dissections with one outline.
  struct Memo {
    void Flush() const {
      if (row != nullptr) row->dissections += pending;
    }

    Outline outline;
    bool matches = false;      // False only if none of them matches.
    RowCounts* row = nullptr;  // Set only if all that match belong there.
    uint64_t pending = 0;      // Not yet added to the row, which would cost a cache miss each.
  };

  void Solve(const Triangulation& graph, const SpeciesSummary& summary);
  Memo& MemoOf(Choice choice);
  void Renew(Memo& memo, Choice choice);
  // Requires that its memo allows a match.
  bool IsMatch(Choice choice);
  RowCounts& RowOf(Choice choice);

  const DissectionQuestion question_;
  const DissectionDetail memo_detail_;
  DissectionGenerator generator_;
  std::vector<Memo> memos_;  // A cache: an outline may push another out.
  std::array<DissectionCounts, kMaxSize + 1> counts_{};
  Histogram histogram_;
  size_t histogram_bytes_ = 0;
};

}  // namespace bitrade

#endif  // COMMON_DISSECTION_EVALUATOR_H_
