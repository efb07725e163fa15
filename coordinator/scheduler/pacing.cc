#include "coordinator/scheduler/pacing.h"

#include <algorithm>
#include <tuple>

namespace bitrade {
namespace {

constexpr absl::Duration kShortestJob = absl::Milliseconds(10);
constexpr absl::Duration kShortestUsualJob = absl::Milliseconds(250);
constexpr absl::Duration kShortestHeartbeat = absl::Milliseconds(50);
constexpr absl::Duration kLongestHeartbeat = absl::Seconds(5);

// However many workers there are, these keep to 2,000 reports and 500 heartbeats a second.
constexpr absl::Duration kTimePerReport = absl::Microseconds(500);
constexpr absl::Duration kTimePerHeartbeat = absl::Milliseconds(2);

constexpr int kGrowth = 3;         // A job runs for this many times as long as all before it.
constexpr int kJobsToTheEnd = 16;  // Each thread has about this many left.
constexpr int kJobsPerThread = 2;  // One in hand and one in reserve.
// A node that a job does not reach is stored again, so a batch is worth only so many full jobs.
constexpr int kFullJobsPerBatch = 32;

constexpr double kClassesPerSpecies = 12;

// What one thread finds in `time`, going by the run so far.
double ClassesIn(const Pacing& pacing, absl::Duration time) {
  return pacing.classes_found *
         absl::FDivDuration(time, std::max(pacing.searched, absl::Microseconds(1)));
}

}  // namespace

absl::Duration DefaultJobTime(int max_size) {
  // Each size is nearly four times the work of the last, and the ledger grows with the jobs.
  if (max_size <= 35) return absl::Seconds(30);
  return absl::Minutes(max_size == 36 ? 2 : 8);
}

Weights::Weights(const SearchSpec& search, const Expectation& expected) {
  const double classes_per_node = search.engine == Engine::kSpecies ? kClassesPerSpecies : 1;
  double classes_from_here = 0;
  for (int size = search.max_size; size >= kMinSize; --size) {
    const auto classes = static_cast<double>(expected.Classes(size));
    classes_from_here += classes;
    by_size_[size] = classes_from_here / std::max(1.0, classes / classes_per_node);
  }
}

absl::Duration Pacing::ShortTime() const {
  return std::min(job_time, std::max(kShortestJob, threads * kTimePerReport));
}

absl::Duration Pacing::UsualTime() const {
  if (classes_found == 0) return ShortTime();
  const absl::Duration so_far = searched / std::max<size_t>(threads, 1);
  const absl::Duration to_the_end =
      std::max(kShortestUsualJob, so_far * (classes_left / classes_found) / kJobsToTheEnd);
  return std::clamp(std::min(kGrowth * so_far, to_the_end), ShortTime(), job_time);
}

bool Pacing::WantsDepthLimit(double weight) const {
  return ShortOfWork() && weight > ClassesIn(*this, job_time);
}

absl::Duration Pacing::HeartbeatInterval(absl::Duration lease_time) const {
  // Heartbeats carry the requests to hand back, so they quicken when jobs do.
  const absl::Duration wanted =
      std::max({TimeLimit() / 4, kShortestHeartbeat, workers * kTimePerHeartbeat});
  return std::min({wanted, kLongestHeartbeat, lease_time / 4});
}

std::vector<ChildJob> Pacing::Pack(std::vector<SizedNode> nodes, const Weights& weights) const {
  std::ranges::sort(nodes, {},
                    [](const SizedNode& node) { return std::tie(node.size, node.node); });
  double weight_left = 0;
  for (const SizedNode& node : nodes) weight_left += weights.Of(node.size);

  const size_t supply = threads > 1 ? kJobsPerThread * threads : 1;
  const size_t wanted = supply - std::min(supply - 1, queued + leased);
  const double least = ClassesIn(*this, ShortTime());
  const double most = ClassesIn(*this, kFullJobsPerBatch * job_time);
  const double target = std::clamp(weight_left / static_cast<double>(wanted), least, most);

  std::vector<ChildJob> jobs;
  for (SizedNode& node : nodes) {
    if (jobs.empty() || jobs.back().nodes.size() == kMaxJobNodes ||
        (jobs.back().state.weight >= target && weight_left >= std::max(least, target / 2))) {
      jobs.emplace_back();
    }
    jobs.back().nodes.push_back(std::move(node.node));
    jobs.back().state.weight += weights.Of(node.size);
    weight_left -= weights.Of(node.size);
  }
  for (ChildJob& job : jobs) std::ranges::reverse(job.nodes);
  return jobs;
}

}  // namespace bitrade
