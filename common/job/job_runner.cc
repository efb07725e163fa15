#include "common/job/job_runner.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "common/job/ancestors.h"
#include "common/search/filter/filtered_search.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// A depth limit stops setting nodes aside at this many.
constexpr size_t kMaxSplitNodes = 2048;
static_assert(kMaxJobNodes + kMaxSplitNodes + (2 * Limits::kMaxUnwound) <= kMaxRemainingNodes);

// Reading the clock at every poll would cost about one per cent.
constexpr unsigned kPollsPerClockReading = 8;

// A search that is cut off leaves siblings at every level, most of them with tiny subtrees. A long
// job therefore stops early and finishes those, which keeps the ledger small.
constexpr absl::Duration kShortestJobToTidy = absl::Milliseconds(200);
constexpr double kStartTidyingAt = 0.9;
constexpr double kStartNoLevelAfter = 0.95;

// One job in progress.
class Attempt {
 public:
  Attempt(const Search& search, const Filter& filter, const Clock& clock, const Job& job,
          const std::function<bool()>& should_stop)
      : search_(search), filter_(filter), clock_(clock), job_(job), should_stop_(should_stop) {}

  absl::StatusOr<JobResult> Run() {
    std::vector<Node> subtrees = job_.nodes;
    if (!job_.excluded.empty()) RETURN_IF_ERROR(CountAboveExcluded(subtrees));

    const bool tidy =
        job_.depth_limit == 0 && job_.excluded.empty() && job_.time_limit >= kShortestJobToTidy;
    RETURN_IF_ERROR(Explore(subtrees, job_.time_limit * (tidy ? kStartTidyingAt : 1.0)));
    if (tidy) RETURN_IF_ERROR(FinishSmallSubtrees());

    if (result_.remaining.size() > kMaxRemainingNodes || result_.kept.size() > kMaxKeptPerJob) {
      return absl::ResourceExhaustedError("the repair has more to report than a report may hold");
    }
    result_.elapsed = Elapsed();
    return std::move(result_);
  }

 private:
  absl::Duration Elapsed() const { return clock_.Monotonic() - start_; }

  // A first attempt leaves room, so that a repair of it need not stop at its last match.
  size_t KeptLimit() const { return job_.excluded.empty() ? kMaxKeptPerJob / 2 : kMaxKeptPerJob; }

  void Take(Findings& findings) {
    Add(findings.tally, result_.found);
    if (!filter_.empty()) Add(findings.matches, result_.matched);
    std::ranges::move(findings.kept, std::back_inserter(result_.kept));
  }

  // Counts the nodes above the excluded ones. Replaces `subtrees` by those that hang off them.
  absl::Status CountAboveExcluded(std::vector<Node>& subtrees) {
    for (const std::vector<Node>* nodes : {&job_.nodes, &job_.excluded}) {
      for (const Node& node : *nodes) RETURN_IF_ERROR(search_.CheckNode(node).status());
    }
    ASSIGN_OR_RETURN(std::set<Node> done, Ancestors(search_, job_.nodes, job_.excluded));
    Limits one_step;
    one_step.depth = 1;
    ASSIGN_OR_RETURN(Findings findings,
                     FilteredSearch(search_, filter_, std::vector(done.begin(), done.end()),
                                    one_step, job_.keep ? std::numeric_limits<size_t>::max() : 0));
    Take(findings);
    done.insert(job_.excluded.begin(), job_.excluded.end());
    std::ranges::move(findings.remaining, std::back_inserter(subtrees));
    std::erase_if(subtrees, [&](const Node& node) { return done.contains(node); });
    return absl::OkStatus();
  }

  // Searches under `nodes` until the job has run for `until`.
  absl::Status Explore(const std::vector<Node>& nodes, absl::Duration until) {
    if (nodes.empty() || result_.kept.size() >= KeptLimit()) {
      std::ranges::copy(nodes, std::back_inserter(result_.remaining));
      return absl::OkStatus();
    }
    Limits limits;
    if (job_.depth_limit != 0) {
      limits.depth = job_.depth_limit;
      limits.max_remaining = kMaxSplitNodes;
    }
    limits.should_stop = [this, until] {
      stopped_ = stopped_ || (should_stop_ && should_stop_());
      return stopped_ || (++polls_ % kPollsPerClockReading == 0 && Elapsed() >= until);
    };
    ASSIGN_OR_RETURN(Findings findings,
                     FilteredSearch(search_, filter_, nodes, limits,
                                    job_.keep ? KeptLimit() - result_.kept.size() : 0));
    Take(findings);
    std::ranges::move(findings.remaining, std::back_inserter(result_.remaining));
    return absl::OkStatus();
  }

  // Takes the remaining nodes a size at a time, largest first, while time allows.
  absl::Status FinishSmallSubtrees() {
    std::map<int, std::vector<Node>, std::greater<>> levels;
    for (Node& node : std::exchange(result_.remaining, {})) {
      ASSIGN_OR_RETURN(const int size, search_.CheckNode(node));
      levels[size].push_back(std::move(node));
    }
    for (auto& [size, nodes] : levels) {
      if (!stopped_ && result_.remaining.empty() &&
          Elapsed() < job_.time_limit * kStartNoLevelAfter) {
        RETURN_IF_ERROR(Explore(nodes, job_.time_limit));
      } else {
        std::ranges::move(nodes, std::back_inserter(result_.remaining));
      }
    }
    return absl::OkStatus();
  }

  const Search& search_;
  const Filter& filter_;
  const Clock& clock_;
  const Job& job_;
  const std::function<bool()>& should_stop_;
  const absl::Duration start_ = clock_.Monotonic();
  unsigned polls_ = 0;
  bool stopped_ = false;
  JobResult result_;
};

class SearchRunner : public JobRunner {
 public:
  SearchRunner(std::unique_ptr<Search> search, Filter filter, const Clock& clock)
      : search_(std::move(search)), filter_(std::move(filter)), clock_(clock) {}

  absl::StatusOr<JobResult> Run(const Job& job,
                                const std::function<bool()>& should_stop) const override {
    return Attempt(*search_, filter_, clock_, job, should_stop).Run();
  }

 private:
  const std::unique_ptr<Search> search_;
  const Filter filter_;
  const Clock& clock_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<JobRunner>> JobRunner::Create(const RunSpec& run,
                                                             InstructionSet instruction_set,
                                                             const Clock& clock) {
  ASSIGN_OR_RETURN(std::unique_ptr<Search> search, MakeSearch(run.search, instruction_set));
  absl::StatusOr<Filter> filter = Filter::Make(run.filter, run.search.max_size);
  if (!filter.ok()) return absl::FailedPreconditionError(filter.status().message());
  return std::make_unique<SearchRunner>(std::move(search), *std::move(filter), clock);
}

}  // namespace bitrade
