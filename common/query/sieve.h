// Puts a query to the species of one survey, doing as little for each as its properties allow. Not
// thread-safe: each exploration makes its own.
//
// There are four speeds. If traits settle the query, it is put once to each cohort (inquiry.h). If
// traits and the canonical group do, it is put once to each pair of those. Otherwise it is put to
// each species; and if it names programs, species wait until there are enough for a batch. At every
// speed, a cohort whose traits rule it out is never looked at.

#ifndef COMMON_QUERY_SIEVE_H_
#define COMMON_QUERY_SIEVE_H_

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "common/query/criteria.h"
#include "common/query/question.h"
#include "common/search/search.h"

namespace bitrade::query {

class Sieve {
 public:
  struct Task {
    Room room{};
    // If set, it sees each match of at least `least_size`, and nothing is counted.
    MatchVisitor visit{};
    int least_size = 0;
  };

  // `criteria` must outlive it.
  Sieve(const Criteria& criteria, InstructionSet instruction_set, Task task);

  absl::StatusOr<Answer> Explore(const Search& search, std::span<const Node> nodes,
                                 const Limits& limits) &&;
  // Takes these species in place of a search's.
  absl::Status Sift(std::span<const Triangulation> species) &&;

 private:
  enum class Speed { kByCohort, kByGroup, kBySpecies, kByProgram };

  // How the query came out, for one species or for all that share the facts which settle it.
  struct Outcome {
    struct Share {
      RowCounts* row;
      int first_view;
      int classes;
    };

    Views views;
    std::vector<Share> shares;
  };

  struct GroupCount {
    Outcome outcome;
    uint64_t species = 0;
  };
  using GroupCounts = absl::flat_hash_map<uint64_t, GroupCount>;  // By the key of the group.

  struct CohortState {
    Traits traits;
    Outcome outcome{};              // At Speed::kByCohort.
    GroupCounts* groups = nullptr;  // At Speed::kByGroup; shared with cohorts that are as good.
    uint64_t whole_matches = 0;     // Species whose every class matches.
  };

  struct Waiting {
    Triangulation graph;
    size_t cohort;
  };

  // Keeps the first error. Returns an empty value in place of one.
  template <typename T>
  T Checked(absl::StatusOr<T> value);

  bool Select(const Traits& traits);
  void Visit(std::span<const Specimen> specimens);
  void VisitByGroup(std::span<const Specimen> specimens);
  void Enqueue(const Specimen& specimen);
  void RunPrograms();
  void TakeSpecies(const Triangulation& graph, const Traits& traits, size_t cohort,
                   const Printed& printed);
  bool IsFull() const;

  Outcome Judge(Subject& subject);
  void AddWitnesses(const Outcome& outcome, const Triangulation& graph, const Traits& traits);
  static void AddToRows(const Outcome& outcome, uint64_t species);
  void TakeMatch(Views views, const Triangulation& graph, const Traits& traits, size_t cohort,
                 const Printed& printed);
  void AddMatched(const Traits& traits, Views views, uint64_t species);
  void FinishCounts(const std::vector<Cohort>& cohorts);

  const Criteria& criteria_;
  const InstructionSet instruction_set_;
  const Task task_;
  const Facts facts_;  // Those that settle all that is wanted.
  const Speed speed_;
  const size_t batch_size_;
  Measures measures_;
  Facts measured_ = kShapeFact | kSymmetryFact;

  absl::Status status_;
  Answer answer_;
  size_t histogram_bytes_ = 0;
  std::vector<CohortState> cohorts_;
  std::map<std::tuple<Shape, int, int, bool, int, DegreeCounts, int>, GroupCounts> groups_;
  // The species that match in only some classes, by cohort and views.
  absl::flat_hash_map<std::pair<size_t, uint64_t>, uint64_t> partial_matches_;
  std::vector<Waiting> waiting_;
  std::vector<std::string> waiting_records_;
};

}  // namespace bitrade::query

#endif  // COMMON_QUERY_SIEVE_H_
