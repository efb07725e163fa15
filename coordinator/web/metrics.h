// A run's status in Prometheus's text format. The names are kept from release to release.
// Thread-safe.

#ifndef COORDINATOR_WEB_METRICS_H_
#define COORDINATOR_WEB_METRICS_H_

#include <string>

#include "proto/bitrade.pb.h"

namespace bitrade {

std::string RenderMetrics(const v1::RunStatus& status);

}  // namespace bitrade

#endif  // COORDINATOR_WEB_METRICS_H_
