#include "common/search/engine.h"

#include "absl/strings/str_cat.h"
#include "common/search/paper/paper_search.h"
#include "common/search/species/rule.h"
#include "common/search/species/species_search.h"

namespace bitrade {

std::string ToString(Engine engine) { return engine == Engine::kPaper ? "paper" : "species"; }

absl::StatusOr<Engine> ParseEngine(std::string_view name) {
  for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
    if (name == ToString(engine)) return engine;
  }
  return absl::InvalidArgumentError(
      absl::StrCat("there is no engine '", std::string(name), "'; choose species or paper"));
}

int LatestRule(Engine engine) { return engine == Engine::kPaper ? 1 : species::kRuleVersion; }

absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec,
                                                   InstructionSet instruction_set) {
  return MakeSearch(spec, instruction_set, Pruner());
}

absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec,
                                                   InstructionSet instruction_set,
                                                   const Pruner& pruner) {
  if (spec.max_size < kMinSize || spec.max_size > kMaxSize) {
    return absl::InvalidArgumentError(absl::StrCat(
        "size ", spec.max_size, " is out of range; choose from ", kMinSize, " to ", kMaxSize));
  }
  if (spec.rule < 1 || spec.rule > LatestRule(spec.engine)) {
    return absl::FailedPreconditionError(
        absl::StrCat("the run uses search rule ", spec.rule, " of the ", ToString(spec.engine),
                     " engine, but the latest in this build is ", LatestRule(spec.engine),
                     "; use a newer bitrade"));
  }
  if (spec.engine == Engine::kPaper) return paper::MakeSearch(spec.max_size, pruner);
  return species::MakeSearch(spec.max_size, instruction_set, pruner);
}

}  // namespace bitrade
