#include "tests/support/queue/test_queue.h"

#include <algorithm>

#include "common/query/search_for.h"
#include "coordinator/ledger/encoding.h"
#include "proto/convert.h"

namespace bitrade {

void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}

LedgerOptions On(const FaultDisk& disk) {
  LedgerOptions options;
  options.vfs = disk.vfs();
  return options;
}

RunRequest RequestFor(const RunSpec& run) {
  return {run.search.max_size, run.search.engine, run.filter, run.keep_limit};
}

RunSpec PlainRun(int max_size, Engine engine) {
  return {{engine, LatestRule(engine), max_size}, {}, 0};
}

RunSpec KeepingRun(int max_size, uint64_t keep_limit, Engine engine) {
  RunSpec run = PlainRun(max_size, engine);
  run.filter.four_connected = true;
  run.keep_limit = keep_limit;
  return run;
}

RunSpec AskingRun(int max_size, const Asking& asking, Engine engine) {
  RunSpec run = PlainRun(max_size, engine);
  run.filter.where = asking.where;
  run.filter.count_by = asking.count_by;
  run.filter.only_matches = asking.only_matches;
  run.filter = Must(Question::Compile(run.query(), max_size))->query();
  return run;
}

JobResult SearchDirectly(const RunSpec& run) {
  Job job;
  job.nodes = Must(MakeSearch(run.search, run.query(), InstructionSet::kPortable))->Roots();
  job.keep = run.keep_limit != 0;
  JobResult result = Must(Must(JobRunner::Create(run, InstructionSet::kPortable))->Run(job, {}));
  if (!result.remaining.empty()) throw std::runtime_error("too many matches for one job");
  std::ranges::sort(result.kept);
  return result;
}

v1::Worker MakeWorker(const RunRecord& run, const std::string& name, int threads) {
  v1::Worker worker;
  worker.set_id(Digest(name));
  worker.set_name(name);
  worker.set_build("test");
  worker.set_threads(threads);
  worker.set_run_id(run.id);
  AddEngines(worker);
  ToProto(NeededFeatures(run.spec.query()), *worker.mutable_features());
  return worker;
}

JobResult DoJob(const JobRunner& runner, const v1::Job& job, int polls) {
  return Must(runner.Run(Must(FromProto(job)), [&] { return polls-- <= 0; }));
}

v1::ReportRequest MakeReport(const v1::Worker& worker, const v1::Job& job,
                             const JobResult& result) {
  v1::ReportRequest report = ToProto(result);
  *report.mutable_worker() = worker;
  *report.mutable_lease() = job.lease();
  return report;
}

TestQueue::TestQueue(std::string path, const RunRequest& request, SchedulerOptions options,
                     LedgerOptions ledger_options)
    : path_(std::move(path)),
      options_(std::move(options)),
      ledger_options_(std::move(ledger_options)) {
  options_.log = [this](const std::string& line) { log.push_back(line); };
  Start(request);
  runner_ = Must(JobRunner::Create(ledger_->run(), SupportedInstructionSets().front(), clock));
}

void TestQueue::Start(const RunRequest& request) {
  ledger_ = Must(Ledger::Open(path_, request, ledger_options_));
  scheduler_ = Must(Scheduler::Create(*ledger_, options_, clock));
}

void TestQueue::Stop() {
  scheduler_.reset();
  ledger_.reset();
}

void TestQueue::Restart() {
  Stop();
  Start({});
}

v1::Worker TestQueue::Worker(const std::string& name, int threads) const {
  return MakeWorker(ledger_->record(), name, threads);
}

std::optional<v1::Job> TestQueue::Lease(const v1::Worker& worker) {
  v1::LeaseJobsRequest request;
  *request.mutable_worker() = worker;
  request.set_max_jobs(1);
  const v1::LeaseJobsResponse response = Must(scheduler_->LeaseJobs(request));
  if (response.jobs().empty()) return std::nullopt;
  return response.jobs(0);
}

v1::HeartbeatResponse TestQueue::Heartbeat(const v1::Worker& worker,
                                           const std::vector<v1::Job>& jobs) {
  v1::HeartbeatRequest request;
  *request.mutable_worker() = worker;
  for (const v1::Job& job : jobs) *request.add_leases() = job.lease();
  return Must(scheduler_->Heartbeat(request));
}

JobResult TestQueue::Do(const v1::Job& job, int polls) const {
  JobResult result = DoJob(*runner_, job, polls);
  result.elapsed = absl::Seconds(1);
  return result;
}

absl::StatusOr<v1::ReportResponse> TestQueue::Send(const v1::ReportRequest& report) {
  const v1::ReportRequest* only = &report;
  return scheduler_->Report({&only, 1}).front();
}

v1::ReportResponse::Outcome TestQueue::Finish(const v1::Worker& worker, const v1::Job& job,
                                              int polls) {
  return Must(Send(MakeReport(worker, job, Do(job, polls)))).outcome();
}

int TestQueue::Work(const v1::Worker& worker, int jobs, int polls, const Tamper& tamper) {
  int done = 0;
  for (; done < jobs; ++done) {
    const std::optional<v1::Job> job = Lease(worker);
    if (!job) break;
    JobResult result = Do(*job, polls);
    if (tamper) tamper(*job, result);
    if (Must(Send(MakeReport(worker, *job, result))).outcome() != v1::ReportResponse::ACCEPTED) {
      throw std::runtime_error("a fresh report was not accepted");
    }
  }
  return done;
}

void TestQueue::Wait(absl::Duration time) {
  for (const absl::Duration end = clock.elapsed + time; clock.elapsed < end;) {
    clock.elapsed = std::min(end, clock.elapsed + absl::Milliseconds(500));
    Must(scheduler_->Tick());
  }
}

}  // namespace bitrade
