// What the formulas say that a run must count: the one source of its percentage, and the one judge
// of its counts. Immutable, cheap to copy and thread-safe. Safe on any result.
//
// A run enters every class, unless Query::only_matches prunes it. If it is pruned by shape alone,
// it enters every class of some shapes, and the formula by shape counts those. If it is pruned by
// degree, that count is only a bound, and no formula can check the run.

#ifndef COMMON_COUNTING_EXPECTATION_H_
#define COMMON_COUNTING_EXPECTATION_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "common/counting/certify.h"
#include "common/query/query.h"
#include "common/result/result.h"

namespace bitrade {

class QueryBounds;

class Expectation {
 public:
  // Needs neither the query's programs nor what it has compiled in. Fails only if its `where` does
  // not parse. Requires a size from kMinSize to kMaxSize.
  static absl::StatusOr<Expectation> For(const Query& query, int max_size);

  // Whether a formula gives the figures below. If not they are bounds, and views must say so.
  bool exact() const;
  // Whether Result::found of a complete run is every bitrade, so that published counts apply.
  bool counts_everything() const;

  // The classes in Result::found of a complete run: at one size, which may be any, and in all.
  uint64_t Classes(int size) const;
  uint64_t TotalClasses() const;

  // From 0 to 1, and 1 only if `complete`. Nothing for an unfinished run that is not exact().
  std::optional<double> FractionDone(const Result& result, bool complete) const;

  // InvalidArgument, as in "it counts 9 classes of size 7, and only 1 exist", if `part` cannot be a
  // part of this run's result. It compares only sizes and totals, so it is quick.
  absl::Status CheckPossible(const Result& part) const;

  // Every check that applies. The result is wrong if any has not passed.
  std::vector<CheckResult> Certify(const Result& result, Coverage coverage) const;

 private:
  Expectation(Query query, int max_size, std::shared_ptr<const QueryBounds> bounds);

  CheckResult CheckHistogram(const Result& result, Coverage coverage) const;

  Query query_;
  int max_size_;
  std::shared_ptr<const QueryBounds> bounds_;
  std::vector<uint64_t> classes_;  // By size.
};

}  // namespace bitrade

#endif  // COMMON_COUNTING_EXPECTATION_H_
