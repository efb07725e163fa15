#include "common/query/search_for.h"

#include "common/query/bounds.h"
#include "common/util/status_macros.h"

namespace bitrade {

absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec, const Query& query,
                                                   InstructionSet instruction_set) {
  if (!query.only_matches || spec.max_size < kMinSize || spec.max_size > kMaxSize) {
    return MakeSearch(spec, instruction_set);
  }
  ASSIGN_OR_RETURN(const auto bounds, QueryBounds::Of(query, spec.max_size));
  return MakeSearch(spec, instruction_set, bounds->pruner());
}

}  // namespace bitrade
