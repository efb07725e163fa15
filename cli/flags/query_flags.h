// The flags that make a query, and those that name a user's programs. Not thread-safe.

#ifndef CLI_FLAGS_QUERY_FLAGS_H_
#define CLI_FLAGS_QUERY_FLAGS_H_

#include "cli/flags/flags.h"
#include "common/query/query.h"
#include "common/query/question.h"

namespace bitrade {

// --where, and the flags that are short for a part of it. Question::Compile checks the result.
void DeclareConditionFlags(Flags& flags, Query& query);

void DeclareCountByFlag(Flags& flags, Query& query);

// All the flags of a run's query.
void DeclareQueryFlags(Flags& flags, Query& query);

// --property and --property-format.
void DeclareProgramFlags(Flags& flags, Programs& programs);

}  // namespace bitrade

#endif  // CLI_FLAGS_QUERY_FLAGS_H_
