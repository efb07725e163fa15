#include "proto/convert.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "proto/field_checks.h"

namespace bitrade {
namespace {

using Strings = google::protobuf::RepeatedPtrField<std::string>;

// A year. It stands for "no limit", and keeps sums of durations far from overflow.
constexpr double kMaxSeconds = 366 * 24 * 3600.0;

absl::StatusOr<absl::Duration> ToDuration(const char* what, double seconds) {
  if (seconds >= 0 && seconds <= kMaxSeconds) return absl::Seconds(seconds);
  return absl::InvalidArgumentError(
      absl::StrCat(what, " is ", seconds, " seconds, not from 0 to a year"));
}

absl::StatusOr<std::vector<Node>> ToNodes(const char* what, const Strings& nodes, size_t least,
                                          size_t most) {
  RETURN_IF_ERROR(CheckRange(what, nodes.size(), least, most));
  for (const std::string& node : nodes) {
    RETURN_IF_ERROR(CheckRange("the length of a node", node.size(), 1, kMaxNodeBytes));
  }
  return std::vector<Node>(nodes.begin(), nodes.end());
}

}  // namespace

v1::Job ToProto(const Job& job) {
  v1::Job message;
  message.mutable_nodes()->Assign(job.nodes.begin(), job.nodes.end());
  message.mutable_excluded()->Assign(job.excluded.begin(), job.excluded.end());
  message.set_depth_limit(job.depth_limit);
  message.set_time_limit_seconds(std::min(absl::ToDoubleSeconds(job.time_limit), kMaxSeconds));
  message.set_keep(job.keep);
  return message;
}

absl::StatusOr<Job> FromProto(const v1::Job& job) {
  Job result;
  ASSIGN_OR_RETURN(result.nodes, ToNodes("the number of nodes", job.nodes(), 1, kMaxJobNodes));
  ASSIGN_OR_RETURN(result.excluded,
                   ToNodes("the number of excluded nodes", job.excluded(), 0, kMaxMessageBytes));
  RETURN_IF_ERROR(CheckRange("the depth limit", job.depth_limit(), 0, kMaxInt));
  result.depth_limit = static_cast<int>(job.depth_limit());
  ASSIGN_OR_RETURN(result.time_limit, ToDuration("the time limit", job.time_limit_seconds()));
  result.keep = job.keep();
  return result;
}

v1::ReportRequest ToProto(const JobResult& result) {
  v1::ReportRequest message;
  *message.mutable_found() = ToProto(result.found);
  if (!result.matched.empty()) *message.mutable_matched() = ToProto(result.matched);
  ToProto(result.dissections, *message.mutable_dissections());
  ToProto(result.histogram, *message.mutable_histogram());
  message.mutable_kept()->Assign(result.kept.begin(), result.kept.end());
  message.mutable_remaining()->Assign(result.remaining.begin(), result.remaining.end());
  message.set_seconds(std::min(absl::ToDoubleSeconds(result.elapsed), kMaxSeconds));
  return message;
}

absl::StatusOr<JobResult> FromProto(const v1::ReportRequest& report) {
  JobResult result;
  ASSIGN_OR_RETURN(result.found, FromProto(report.found()));
  ASSIGN_OR_RETURN(result.matched, FromProto(report.matched()));
  ASSIGN_OR_RETURN(result.dissections, FromProto(report.dissections()));
  ASSIGN_OR_RETURN(result.histogram, FromProto(report.histogram()));
  ASSIGN_OR_RETURN(result.kept,
                   ToNodes("the number of kept species", report.kept(), 0, kMaxKeptPerJob));
  ASSIGN_OR_RETURN(result.remaining, ToNodes("the number of nodes handed back", report.remaining(),
                                             0, kMaxRemainingNodes));
  ASSIGN_OR_RETURN(result.elapsed, ToDuration("the time taken", report.seconds()));
  return result;
}

void AddEngines(v1::Worker& worker) {
  for (const Engine engine : {Engine::kSpecies, Engine::kPaper}) {
    v1::Worker::Capability& capability = *worker.add_engines();
    capability.set_name(ToString(engine));
    capability.set_version(LatestRule(engine));
  }
}

absl::Status CheckWorker(const v1::Worker& worker) {
  if (worker.id() == 0 || worker.name().empty()) {
    return absl::InvalidArgumentError("a worker needs an id and a name");
  }
  RETURN_IF_ERROR(CheckText("a worker's name", worker.name()));
  RETURN_IF_ERROR(CheckText("a worker's build", worker.build()));
  return CheckRange("the number of threads", worker.threads(), 1, kMaxWorkerThreads);
}

}  // namespace bitrade
