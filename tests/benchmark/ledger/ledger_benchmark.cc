// Usage: ledger_benchmark FOLDER [JOBS]
//
// Measures the scheduler and the ledger at size 36, without the network, on a disk under FOLDER:
//  1. It searches random subtrees to their end through the real queue, on a clock that runs 2,000
//     times too fast, and times the scheduler's share: leasing, checking, and durable commits.
//  2. It stores JOBS (a million by default) copies of those results, with their counts scaled to
//     full-length jobs, and projects the size of a whole run's database from the file's.
//  3. It times a restart on that file.

#include <time.h>

#include <cstdio>
#include <filesystem>
#include <random>

#include "absl/strings/numbers.h"
#include "common/counting/formulas.h"
#include "coordinator/ledger/encoding.h"
#include "proto/convert.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

constexpr int kSize = 36;
constexpr int kScale = 2000;
constexpr int kStartSize = 25;  // Such a node is worth several scaled jobs.
constexpr int kStartNodes = 384;
constexpr int kReportsPerCommit = 32;
constexpr size_t kJobsPerCommit = 2000;

absl::Duration CpuTime() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return absl::DurationFromTimespec(now);
}

// Runs on CPU time, so that a job's length does not depend on the machine's load.
class FastClock : public Clock {
 public:
  absl::Duration Monotonic() const override {
    // Reading CPU time takes a system call, which would slow the search.
    if (const absl::Duration now = SystemClock().Monotonic(); now >= next_reading_) {
      next_reading_ = now + absl::Microseconds(200);
      reading_ = kScale * CpuTime();
    }
    return reading_;
  }
  absl::Time Wall() const override { return absl::Now(); }

 private:
  mutable absl::Duration next_reading_;
  mutable absl::Duration reading_;
};

struct Stopwatch {
  template <typename Work>
  void Time(Work work) {
    wall -= absl::ToDoubleSeconds(SystemClock().Monotonic());
    cpu -= absl::ToDoubleSeconds(CpuTime());
    work();
    wall += absl::ToDoubleSeconds(SystemClock().Monotonic());
    cpu += absl::ToDoubleSeconds(CpuTime());
  }

  double wall = 0;
  double cpu = 0;
};

struct Sample {
  JobResult result;
  std::vector<Node> nodes;
};

std::vector<Node> RandomStartNodes() {
  const auto search =
      Must(MakeSearch(PlainRun(kStartSize).search, SupportedInstructionSets().front()));
  Limits one_step;
  one_step.depth = 1;
  std::mt19937_64 random(1);
  std::vector<Node> level;
  // A level is thinned only once it is wide, so the last is close to a uniform sample.
  for (int size = kMinSize; size <= kStartSize; ++size) {
    level = Must(search->Explore(level, one_step, {})).remaining;
    for (const Node& root : search->Roots()) {
      if (*search->CheckNode(root) == size && size <= 14) level.push_back(root);
    }
    std::ranges::shuffle(level, random);
    level.resize(std::min<size_t>(level.size(), size == kStartSize ? kStartNodes : 2000));
  }
  return level;
}

std::vector<Sample> SearchThroughTheQueue(const std::string& path) {
  TestQueue queue(path, RequestFor(PlainRun(kSize)));
  const FastClock clock;
  const auto runner =
      Must(JobRunner::Create(queue.ledger().run(), SupportedInstructionSets().front(), clock));
  // It claims one thread, so that the scheduler sees no hunger, as in the middle of a run.
  const v1::Worker worker = queue.Worker("node001:12345");

  // The first job passes for a long start, which left only the random nodes.
  const v1::Job first = *queue.Lease(worker);
  Job warm_up;
  warm_up.nodes = RandomStartNodes();
  warm_up.time_limit = absl::Seconds(kScale);
  const JobResult timed = Must(runner->Run(warm_up, {}));
  JobResult start = queue.Do(first);
  Add(timed.found, start.found);
  start.remaining = warm_up.nodes;
  start.elapsed = timed.elapsed;
  Must(queue.Send(MakeReport(worker, first, start)));

  std::vector<Sample> samples;
  Stopwatch scheduling;
  double timed_reports = 0;
  while (!queue.scheduler().complete()) {
    Stopwatch round = scheduling;
    std::vector<v1::ReportRequest> reports;
    for (std::optional<v1::Job> job; std::ssize(reports) < kReportsPerCommit;) {
      round.Time([&] { job = queue.Lease(worker); });
      if (!job) break;
      samples.push_back({DoJob(*runner, *job, TestQueue::kWholeJob), Must(FromProto(*job)).nodes});
      reports.push_back(MakeReport(worker, *job, samples.back().result));
    }
    std::vector<const v1::ReportRequest*> batch;
    batch.reserve(reports.size());
    for (const v1::ReportRequest& report : reports) batch.push_back(&report);
    round.Time([&] {
      for (const auto& answer : queue.scheduler().Report(batch)) Must(answer.status());
    });
    // A busy coordinator has full batches.
    if (std::ssize(batch) < kReportsPerCommit) continue;
    scheduling = round;
    timed_reports += kReportsPerCommit;
  }
  std::printf(
      "scheduler: %.0f checked, durable reports a second (%.0f by CPU time), %d to a commit\n",
      timed_reports / scheduling.wall, timed_reports / scheduling.cpu, kReportsPerCommit);
  size_t node_bytes = 0;
  for (const Sample& sample : samples) node_bytes += EncodeNodes(sample.nodes).size();
  std::printf("sample: %zu jobs, with %zu bytes of nodes each\n", samples.size(),
              node_bytes / samples.size());
  return samples;
}

void ScaleUp(JobResult& result) {
  for (auto& [size, census] : result.found) {
    census.species *= kScale;
    census.classes *= kScale;
    for (auto& [shape, count] : census.by_shape) count *= kScale;
    for (auto& [order, count] : census.by_automorphisms) count *= kScale;
  }
}

// Each job opens one more, so kJobsPerCommit stay open.
void Fill(const std::string& path, const std::vector<Sample>& samples, size_t jobs) {
  const std::unique_ptr<Ledger> ledger = Must(Ledger::Open(path, RequestFor(PlainRun(kSize))));
  std::vector<Completion> batch(1);
  batch[0].job = kRootJob;
  batch[0].children.resize(kJobsPerCommit, {samples[0].nodes, {}});
  Must(ledger->Finish(batch));
  const std::vector<ChildJob> open = batch[0].children;

  batch.resize(kJobsPerCommit);
  for (size_t i = 0; i < batch.size(); ++i) {
    const Sample& sample = samples[i % samples.size()];
    batch[i] = {0,
                "node" + std::to_string(i % 1000),
                "1.0.0 avx512",
                ~i,
                sample.result,
                {{sample.nodes, open[i].state}}};
  }
  Stopwatch storing;
  while (ledger->totals().finished_jobs < jobs) {
    for (Completion& completion : batch) completion.job = completion.children[0].state.id;
    storing.Time([&] { Must(ledger->Finish(batch)); });
  }
  const auto stored = static_cast<double>(ledger->totals().finished_jobs);
  std::printf("ledger: %.0f durable results a second (%.0f by CPU time), %zu to a commit\n",
              stored / storing.wall, stored / storing.cpu, kJobsPerCommit);

  const double bytes = static_cast<double>(std::filesystem::file_size(path)) / stored;
  const double mean_seconds = static_cast<double>(ledger->totals().search_micros) / 1e6 / stored;
  double classes = 0;
  for (const Completion& completion : batch)
    classes += static_cast<double>(CountClasses(completion.result.found));
  const double run_jobs = static_cast<double>(TotalClassCount(kSize)) / (classes / kJobsPerCommit);
  std::printf("size: %.0f bytes a job, %.1f s a job; projected for size %d: %.0f jobs, %.0f MB\n",
              bytes, mean_seconds, kSize, run_jobs, run_jobs * bytes / 1e6);
}

void TimeRestart(const std::string& path) {
  Stopwatch restart;
  v1::RunStatus status;
  restart.Time([&] {
    TestQueue queue(path, {});
    queue.Lease(queue.Worker("w")).value();
    status = queue.scheduler().GetStatus();
  });
  std::printf("restart: %.3f s to the first lease (%.3f s of CPU), with %s jobs finished\n",
              restart.wall, restart.cpu, std::to_string(status.jobs().finished()).c_str());
}

}  // namespace
}  // namespace bitrade

int main(int argc, char** argv) {
  size_t jobs = 1'000'000;
  if (argc < 2 || argc > 3 || (argc == 3 && !absl::SimpleAtoi(argv[2], &jobs))) {
    std::fputs("usage: ledger_benchmark FOLDER [JOBS]\n", stderr);
    return 2;
  }
  std::string folder = std::string(argv[1]) + "/ledger-benchmark-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    std::perror(argv[1]);
    return 2;
  }
  std::vector<bitrade::Sample> samples = bitrade::SearchThroughTheQueue(folder + "/sample.db");
  for (bitrade::Sample& sample : samples) bitrade::ScaleUp(sample.result);
  bitrade::Fill(folder + "/full.db", samples, jobs);
  bitrade::TimeRestart(folder + "/full.db");
  std::filesystem::remove_all(folder);
}
