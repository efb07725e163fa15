// A Query that has been checked against this binary, ready to be put to a search. Immutable, and
// thread-safe.

#ifndef COMMON_QUERY_QUESTION_H_
#define COMMON_QUERY_QUESTION_H_

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/bitrade.h"
#include "common/query/query.h"
#include "common/result/result.h"
#include "common/search/instruction_set.h"
#include "common/search/search.h"

namespace bitrade {

struct DissectionQuestion;

// The user's own programs, which this process was given by --property NAME=COMMAND.
struct Programs {
  std::map<std::string, std::string> commands;                   // By the name of the property.
  std::string format = "jsonl";                                  // How they read bitrades.
  std::chrono::milliseconds timeout = std::chrono::seconds(30);  // How long one may print nothing.
};

// What a worker must have in order to answer a query, as versions by name, such as
// {"property group", "1"}. A query that has only flags of the first release needs none.
using Features = std::map<std::string, std::string>;

// Requires a query that Question::Compile has filled in.
Features NeededFeatures(const Query& query);
// Everything that this binary can answer, given these programs.
absl::StatusOr<Features> OfferedFeatures(const Programs& programs);

// How much one exploration may gather. At a limit it stops and hands back the rest, so nothing is
// dropped.
struct Room {
  size_t kept = 0;  // The most species to keep; 0 keeps none.
  // As ReportBytes measures. The last few species may take a histogram past it, by under 4 MiB.
  size_t histogram_bytes = std::numeric_limits<size_t>::max();
};

// The explored subtrees are exactly the nodes in `result.found`, the subtrees under `remaining`,
// and under Query::only_matches the subtrees that were pruned.
struct Answer {
  Result result;
  std::vector<std::string> kept;  // The species code of each match, if there is room for any.
  std::vector<Node> remaining;
};

// A matching species. It lasts only for the call that is given it.
struct Match {
  const Triangulation& graph;  // Any one of its classes, matching or not.
  const SpeciesSummary& summary;
  // Whether a class of the species matches, however it is numbered. Empty if they all do.
  std::function<bool(const Triangulation&)> has_class;
};
using MatchVisitor = std::function<void(const Match&)>;

// What a query makes of a user's bitrade, as the one class that it is. A comparison with a property
// that does not apply neither holds nor fails, so it cannot make a match.
struct Reply {
  bool matches = false;
  // For a match, one for each of Query::count_by; nothing where the property does not apply.
  std::vector<std::optional<std::string>> values;
};

class Question {
 public:
  // InvalidArgument, naming the place and the cause, for a query that is wrong or that nothing up
  // to `max_size` can match by its shape. A query that names versions or digests needs just those,
  // or it is FailedPrecondition. Starts no program.
  static absl::StatusOr<std::shared_ptr<const Question>> Compile(
      const Query& query, int max_size, const Programs& programs = {},
      InstructionSet instruction_set = InstructionSet::kPortable);

  virtual ~Question() = default;

  // With `where` in its standard spelling, and with versions and digests: what a run records.
  virtual const Query& query() const = 0;

  // Explores `nodes` as Search::Explore does. Any error but InvalidArgument is that of a user's
  // program.
  virtual absl::StatusOr<Answer> Explore(const Search& search, std::span<const Node> nodes,
                                         const Limits& limits, const Room& room) const = 0;

  // The same search, which shows `visit` each match of at least `least_size` and counts none. The
  // order is that in which the engine finds them. Requires a query without dissections.
  virtual absl::StatusOr<Exploration> ForEachMatch(const Search& search,
                                                   std::span<const Node> nodes,
                                                   const Limits& limits, int least_size,
                                                   const MatchVisitor& visit) const = 0;
  // The same for these species, in order. Pass thousands at once, since a call starts each program.
  virtual absl::Status ForEachMatch(std::span<const Triangulation> species,
                                    const MatchVisitor& visit) const = 0;

  // One reply for each, of any size and genus; again, pass many at once. Requires that
  // FindViolation finds nothing, and a query without dissections.
  virtual absl::StatusOr<std::vector<Reply>> Ask(std::span<const Bitrade> bitrades) const = 0;

  // For a DissectionEvaluator. It lasts as long as this does. Requires a query with dissections.
  virtual DissectionQuestion dissection_question() const = 0;

  // What is wrong with each witness that is not a match with its row's size and values; none if all
  // is well. Fails only if a program does.
  virtual absl::StatusOr<std::map<RowKey, std::string>> FindFalseWitnesses(
      const Histogram& histogram) const = 0;
};

}  // namespace bitrade

#endif  // COMMON_QUERY_QUESTION_H_
