// Names the engines and their rules, and makes searches. Thread-safe.

#ifndef COMMON_SEARCH_ENGINE_H_
#define COMMON_SEARCH_ENGINE_H_

#include <memory>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/search/instruction_set.h"
#include "common/search/pruner.h"
#include "common/search/search.h"

namespace bitrade {

enum class Engine { kSpecies, kPaper };

// "species" or "paper".
std::string ToString(Engine engine);
absl::StatusOr<Engine> ParseEngine(std::string_view name);

// A rule fixes an engine's tree and the bytes of its nodes. New runs take this version. Every
// version from 1 up to it stays in the program, so that a paused run always resumes.
int LatestRule(Engine engine);

// Everything that decides which tree is searched.
struct SearchSpec {
  Engine engine = Engine::kSpecies;
  int rule = 1;
  int max_size = 0;

  friend bool operator==(const SearchSpec&, const SearchSpec&) = default;
};

// InvalidArgument for a size outside kMinSize..kMaxSize, FailedPrecondition for a rule that this
// build does not have. Requires a supported instruction set; the paper engine ignores it.
absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec,
                                                   InstructionSet instruction_set);

// The same, of the smaller forest that `pruner` leaves. A pruned node is no node of that search: it
// is not a root, CheckNode refuses it, and it is never counted or handed back. There may be no
// roots at all. Requires a pruner made for the same maximum size, or an empty one.
absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec,
                                                   InstructionSet instruction_set,
                                                   const Pruner& pruner);

}  // namespace bitrade

#endif  // COMMON_SEARCH_ENGINE_H_
