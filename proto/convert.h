// Converts between messages and the types of common/. Whatever comes from a message is checked
// first, and is InvalidArgument if it is malformed or over a limit. Whether a node belongs to the
// search is for the engine to say. Thread-safe.

#ifndef PROTO_CONVERT_H_
#define PROTO_CONVERT_H_

#include <cstddef>
#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "common/job/job.h"
#include "proto/bitrade.pb.h"

namespace bitrade {

inline constexpr size_t kMaxMessageBytes = size_t{4} << 20;
// Only a report with a histogram needs more than kMaxMessageBytes.
inline constexpr size_t kMaxReportBytes = kMaxMessageBytes + kMaxHistogramBytes;
inline constexpr size_t kMaxNameBytes = 200;
inline constexpr int kMaxWorkerThreads = 4096;
inline constexpr int kMaxLeasesPerRequest = 2 * kMaxWorkerThreads;

v1::Query ToProto(const Query& query);
// FailedPrecondition for a version or a field that this build does not know.
absl::StatusOr<Query> FromProto(const v1::Query& query);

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

using DissectionMessages = google::protobuf::RepeatedPtrField<v1::DissectionCounts>;
void ToProto(const DissectionTally& tally, DissectionMessages& messages);
absl::StatusOr<DissectionTally> FromProto(const DissectionMessages& messages);

// A row may lack its witness.
using RowMessages = google::protobuf::RepeatedPtrField<v1::HistogramRow>;
void ToProto(const Histogram& histogram, RowMessages& messages);
absl::StatusOr<Histogram> FromProto(const RowMessages& messages);

using FeatureMessages = google::protobuf::RepeatedPtrField<v1::Feature>;
void ToProto(const std::map<std::string, std::string>& versions, FeatureMessages& messages);

// Lists this build's engines and rules in `worker`. Its named filters are left to the caller.
void AddEngines(v1::Worker& worker);

// Checks the id, name, build and thread count.
absl::Status CheckWorker(const v1::Worker& worker);

}  // namespace bitrade

#endif  // PROTO_CONVERT_H_
