// The sections of the status page that answer the run's query. Thread-safe.

#ifndef COORDINATOR_WEB_ANSWERS_H_
#define COORDINATOR_WEB_ANSWERS_H_

#include "common/query/query.h"
#include "coordinator/web/html.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// An empty query if the run's cannot be read, so that the rest of a status can still be shown.
Query QueryOf(const v1::Run& run);

// The counts by size of a run that prunes, and so has no totals.
Html MatchesTable(const v1::RunStatus& status, const Query& query);

// The dissections and the histogram, if the query asks for them.
Html AnswerSections(const v1::RunStatus& status, const Query& query);

}  // namespace bitrade

#endif  // COORDINATOR_WEB_ANSWERS_H_
