// The chart of throughput over time. Thread-safe.

#ifndef COORDINATOR_WEB_CHART_H_
#define COORDINATOR_WEB_CHART_H_

#include "coordinator/web/html.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

// An SVG element for the history in `status`, or a note if there is too little to draw.
Html ThroughputChart(const v1::RunStatus& status);

}  // namespace bitrade

#endif  // COORDINATOR_WEB_CHART_H_
