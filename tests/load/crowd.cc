// Plays many workers for the load benchmark: `crowd ACCESS_FILE WORKERS SECONDS`.
//
// Each has its own TLS connection and does real jobs, cut short so that the coordinator is the
// bottleneck. After the given time it prints how many reports were accepted and calls failed.

#include <sys/resource.h>

#include <atomic>
#include <iostream>
#include <thread>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "common/job/job_runner.h"
#include "common/util/json_object.h"
#include "common/util/status_macros.h"
#include "proto/convert.h"
#include "worker/remote_link.h"

namespace bitrade {
namespace {

constexpr std::chrono::seconds kTimeout(60);

class Member {
 public:
  Member(const std::string& access_file, int number) : link_(RemoteLink::Create({access_file})) {
    identity_.set_id(number + 1);
    identity_.set_name(absl::StrCat("host", number, ":1"));
    identity_.set_build("crowd");
    identity_.set_threads(1);
    AddEngines(identity_);
  }

  absl::StatusOr<RunSpec> Join() {
    ASSIGN_OR_RETURN(const auto joined, Call(v1::JoinRequest(), {}));
    identity_.set_run_id(joined.run().id());
    return FromProto(joined.run());
  }

  // Returns whether a report was accepted.
  absl::StatusOr<bool> DoOneJob(const JobRunner& runner, const std::stop_token& stop) {
    v1::LeaseJobsRequest request;
    request.set_max_jobs(1);
    request.set_wait_seconds(1);
    ASSIGN_OR_RETURN(const auto leased, Call(request, stop));
    if (leased.jobs().empty()) return false;
    ASSIGN_OR_RETURN(const Job job, FromProto(leased.jobs(0)));
    ASSIGN_OR_RETURN(const JobResult result, runner.Run(job, [] { return true; }));
    v1::ReportRequest report = ToProto(result);
    *report.mutable_lease() = leased.jobs(0).lease();
    ASSIGN_OR_RETURN(const auto answer, Call(std::move(report), stop));
    return answer.outcome() == v1::ReportResponse::ACCEPTED;
  }

 private:
  template <typename Request>
  auto Call(Request request, const std::stop_token& stop)
      -> decltype(std::declval<RemoteLink&>().Call(request, {})) {
    *request.mutable_worker() = identity_;
    return link_->Call(request, {.timeout = kTimeout, .cancel = stop});
  }

  std::unique_ptr<RemoteLink> link_;
  v1::Worker identity_;
};

absl::Status RunCrowd(const std::string& access_file, int workers, int seconds) {
  std::vector<Member> members;
  RunSpec run;
  for (int number = 0; number < workers; ++number) {
    ASSIGN_OR_RETURN(run, members.emplace_back(access_file, number).Join());
  }
  ASSIGN_OR_RETURN(const auto runner, JobRunner::Create(run, SupportedInstructionSets().front()));

  std::atomic<uint64_t> accepted = 0;
  std::atomic<uint64_t> failed = 0;
  std::stop_source stop;
  std::vector<std::jthread> threads;
  for (Member& member : members) {
    threads.emplace_back([&] {
      while (!stop.stop_requested()) {
        const auto done = member.DoOneJob(*runner, stop.get_token());
        if (done.value_or(false)) ++accepted;
        if (!done.ok() && !stop.stop_requested() && ++failed == 1)
          std::cerr << done.status() << '\n';
      }
    });
  }
  std::cerr << "all have joined\n";
  std::this_thread::sleep_for(std::chrono::seconds(seconds));
  stop.request_stop();
  std::cout << JsonObject().Integer("accepted", accepted).Integer("failed", failed).ToString();
  return absl::OkStatus();
}

}  // namespace
}  // namespace bitrade

int main(int argc, char** argv) {
  int workers = 0;
  int seconds = 0;
  if (argc != 4 || !absl::SimpleAtoi(argv[2], &workers) || !absl::SimpleAtoi(argv[3], &seconds)) {
    std::cerr << "usage: crowd ACCESS_FILE WORKERS SECONDS\n";
    return 2;
  }
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
  }
  const absl::Status status = bitrade::RunCrowd(argv[1], workers, seconds);
  if (!status.ok()) std::cerr << status << '\n';
  return status.ok() ? 0 : 1;
}
