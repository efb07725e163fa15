// Makes the search that a query needs. Thread-safe.

#ifndef COMMON_QUERY_SEARCH_FOR_H_
#define COMMON_QUERY_SEARCH_FOR_H_

#include <memory>

#include "absl/status/statusor.h"
#include "common/query/query.h"
#include "common/search/engine.h"

namespace bitrade {

// It is pruned if the query has Query::only_matches, and then may have no roots. Needs neither the
// query's programs nor what it has compiled in, so a coordinator can call it.
absl::StatusOr<std::unique_ptr<Search>> MakeSearch(const SearchSpec& spec, const Query& query,
                                                   InstructionSet instruction_set);

}  // namespace bitrade

#endif  // COMMON_QUERY_SEARCH_FOR_H_
