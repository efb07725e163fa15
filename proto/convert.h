// Converts between messages and the types of common/. Whatever comes from a message is checked
// first, and is InvalidArgument if it is malformed or over a limit. Whether a node belongs to the
// search is for the engine to say. Thread-safe.

#ifndef PROTO_CONVERT_H_
#define PROTO_CONVERT_H_

#include <cstddef>

#include "absl/status/statusor.h"
#include "common/job/job.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

inline constexpr size_t kMaxMessageBytes = size_t{4} << 20;
inline constexpr size_t kMaxNameBytes = 200;
inline constexpr int kMaxWorkerThreads = 4096;
inline constexpr int kMaxLeasesPerRequest = 2 * kMaxWorkerThreads;

// Leaves `id` and `lease_seconds` to the caller.
v1::Run ToProto(const RunSpec& run);
// FailedPrecondition for an engine that this build does not have.
absl::StatusOr<RunSpec> FromProto(const v1::Run& run);

// Leaves `lease` and `announce` to the caller.
v1::Job ToProto(const Job& job);
absl::StatusOr<Job> FromProto(const v1::Job& job);

// Leaves `worker` and `lease` to the caller.
v1::ReportRequest ToProto(const JobResult& result);
absl::StatusOr<JobResult> FromProto(const v1::ReportRequest& report);

v1::Tally ToProto(const Tally& tally);
absl::StatusOr<Tally> FromProto(const v1::Tally& tally);

// Lists this build's engines and rules in `worker`. Its named filters are left to the caller.
void AddEngines(v1::Worker& worker);

// Checks the id, name, build and thread count.
absl::Status CheckWorker(const v1::Worker& worker);

}  // namespace bitrade

#endif  // PROTO_CONVERT_H_
