// A query with its names looked up, and the plain way to put it to one subject. Immutable, and
// thread-safe.

#ifndef COMMON_QUERY_CRITERIA_H_
#define COMMON_QUERY_CRITERIA_H_

#include <bitset>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/format.h"
#include "common/query/expression.h"
#include "common/query/program/program.h"
#include "common/query/query.h"
#include "common/query/question.h"

namespace bitrade::query {

// Some of a species' views; see subject.h.
using Views = std::bitset<kViews>;

// The matching views of a species that have the same values.
struct RowShare {
  std::vector<std::string> values;
  int first_view = 0;
  int views = 0;
};

// What the programs printed for one bitrade, in their order.
using Printed = std::vector<std::string>;

class Criteria {
 public:
  // Fails as Question::Compile does.
  static absl::StatusOr<std::unique_ptr<const Criteria>> Make(const Query& query, int max_size,
                                                              const Programs& programs);

  const Query& query() const { return query_; }
  // The facts that settle whether a subject matches, and those that settle its values.
  Facts condition_facts() const { return condition_facts_; }
  Facts value_facts() const { return value_facts_; }
  // The facts that some property reads, leaving out those that read everything.
  Facts named_facts(bool with_values) const;

  // These two look at the subject's present view.
  absl::StatusOr<Truth> Test(const Subject& subject) const;
  // Fails if a value is missing, or unfit for a histogram.
  absl::StatusOr<std::vector<std::string>> Values(const Subject& subject) const;
  const std::vector<const Property*>& count_by() const { return count_by_; }

  // The views that match, or that may once its missing values are known.
  absl::StatusOr<Views> PossibleViews(Subject& subject) const;
  // The views that match. Fails if a missing value leaves that open.
  absl::StatusOr<Views> MatchingViews(Subject& subject) const;
  absl::StatusOr<std::vector<RowShare>> Rows(Subject& subject, Views views) const;

  // The programs that the query names.
  bool has_programs() const { return !programs_.empty(); }
  Format program_format() const { return program_format_; }
  size_t program_batch_size() const;
  // Takes records in that format.
  absl::StatusOr<std::vector<Printed>> RunPrograms(std::span<const std::string> records) const;
  void Supply(const Printed& printed, Subject& subject) const;

 private:
  Criteria() = default;

  absl::Status ReadNames(const Programs& programs);
  absl::Status CheckScope(const Property& property) const;
  absl::Status Record(const Property& property, const Programs& programs);
  absl::StatusOr<Views> SelectViews(Subject& subject, bool must_know) const;

  Query query_;
  std::vector<std::string> program_names_;
  std::vector<Property> supplied_;  // One for each of those names.
  Property filter_;
  Expression condition_;
  std::vector<const Property*> count_by_;

  Facts condition_facts_ = 0;
  Facts value_facts_ = 0;
  // So many views in a row give the same answer.
  int condition_stride_ = kViews;
  int value_stride_ = kViews;

  Format program_format_ = Format::kJsonl;
  std::vector<std::pair<const Property*, std::unique_ptr<Program>>> programs_;
};

// Checks the name and the format too.
absl::StatusOr<std::unique_ptr<Program>> MakeProgram(const std::string& name,
                                                     const Programs& programs);

}  // namespace bitrade::query

#endif  // COMMON_QUERY_CRITERIA_H_
