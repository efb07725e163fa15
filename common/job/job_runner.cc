#include "common/job/job_runner.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "common/job/ancestors.h"
#include "common/query/search_for.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

// A depth limit stops setting nodes aside at this many.
constexpr size_t kMaxSplitNodes = 2048;
static_assert(kMaxJobNodes + kMaxSplitNodes + (2 * Limits::kMaxUnwound) <= kMaxRemainingNodes);

// A job stops once its histogram is this large, which leaves room for the last few species.
constexpr size_t kFullHistogramBytes = kMaxHistogramBytes / 2;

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
  Attempt(const Search& search, const Question& question, const Clock& clock, const Job& job,
          const std::function<bool()>& should_stop)
      : search_(search), question_(question), clock_(clock), job_(job), should_stop_(should_stop) {}

  absl::StatusOr<JobResult> Run() {
    std::vector<Node> subtrees = job_.nodes;
    if (!job_.excluded.empty()) RETURN_IF_ERROR(CountAboveExcluded(subtrees));

    const bool tidy =
        job_.depth_limit == 0 && job_.excluded.empty() && job_.time_limit >= kShortestJobToTidy;
    RETURN_IF_ERROR(Explore(subtrees, job_.time_limit * (tidy ? kStartTidyingAt : 1.0)));
    if (tidy) RETURN_IF_ERROR(FinishSmallSubtrees());

    if (result_.remaining.size() > kMaxRemainingNodes || result_.kept.size() > kMaxKeptPerJob ||
        ReportBytes(counts_.histogram) > kMaxHistogramBytes) {
      return absl::ResourceExhaustedError("the job has more to report than a report may hold");
    }
    result_.set_counts(std::move(counts_)).elapsed = Elapsed();
    return std::move(result_);
  }

 private:
  absl::Duration Elapsed() const { return clock_.Monotonic() - start_; }

  // A first attempt leaves room, so that a repair of it need not stop at its last match.
  size_t KeptLimit() const { return job_.excluded.empty() ? kMaxKeptPerJob / 2 : kMaxKeptPerJob; }

  void Take(Answer& answer) {
    Add(answer.result, counts_);
    std::ranges::move(answer.kept, std::back_inserter(result_.kept));
  }

  // Counts the nodes above the excluded ones. Replaces `subtrees` by those that hang off them.
  absl::Status CountAboveExcluded(std::vector<Node>& subtrees) {
    for (const std::vector<Node>* nodes : {&job_.nodes, &job_.excluded}) {
      for (const Node& node : *nodes) RETURN_IF_ERROR(search_.CheckNode(node).status());
    }
    ASSIGN_OR_RETURN(std::set<Node> done, Ancestors(search_, job_.nodes, job_.excluded));
    Limits one_step;
    one_step.depth = 1;
    ASSIGN_OR_RETURN(
        Answer answer,
        question_.Explore(search_, std::vector(done.begin(), done.end()), one_step,
                          {.kept = job_.keep ? std::numeric_limits<size_t>::max() : 0}));
    Take(answer);
    done.insert(job_.excluded.begin(), job_.excluded.end());
    std::ranges::move(answer.remaining, std::back_inserter(subtrees));
    std::erase_if(subtrees, [&](const Node& node) { return done.contains(node); });
    return absl::OkStatus();
  }

  // Searches under `nodes` until the job has run for `until`.
  absl::Status Explore(const std::vector<Node>& nodes, absl::Duration until) {
    const size_t histogram_bytes = ReportBytes(counts_.histogram);
    if (nodes.empty() || result_.kept.size() >= KeptLimit() ||
        histogram_bytes >= kFullHistogramBytes) {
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
    const Room room{.kept = job_.keep ? KeptLimit() - result_.kept.size() : 0,
                    .histogram_bytes = kFullHistogramBytes - histogram_bytes};
    ASSIGN_OR_RETURN(Answer answer, question_.Explore(search_, nodes, limits, room));
    Take(answer);
    std::ranges::move(answer.remaining, std::back_inserter(result_.remaining));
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
  const Question& question_;
  const Clock& clock_;
  const Job& job_;
  const std::function<bool()>& should_stop_;
  const absl::Duration start_ = clock_.Monotonic();
  unsigned polls_ = 0;
  bool stopped_ = false;
  Result counts_;
  JobResult result_;
};

class SearchRunner : public JobRunner {
 public:
  SearchRunner(std::unique_ptr<Search> search, std::shared_ptr<const Question> question,
               const Clock& clock)
      : search_(std::move(search)), question_(std::move(question)), clock_(clock) {}

  absl::StatusOr<JobResult> Run(const Job& job,
                                const std::function<bool()>& should_stop) const override {
    return Attempt(*search_, *question_, clock_, job, should_stop).Run();
  }

 private:
  const std::unique_ptr<Search> search_;
  const std::shared_ptr<const Question> question_;
  const Clock& clock_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<JobRunner>> JobRunner::Create(const RunSpec& run,
                                                             InstructionSet instruction_set,
                                                             const Clock& clock) {
  return Create(run, {}, instruction_set, clock);
}

absl::StatusOr<std::unique_ptr<JobRunner>> JobRunner::Create(const RunSpec& run,
                                                             const Programs& programs,
                                                             InstructionSet instruction_set,
                                                             const Clock& clock) {
  ASSIGN_OR_RETURN(std::unique_ptr<Search> search,
                   MakeSearch(run.search, run.query(), instruction_set));
  auto question = Question::Compile(run.query(), run.search.max_size, programs, instruction_set);
  if (!question.ok()) return absl::FailedPreconditionError(question.status().message());
  return std::make_unique<SearchRunner>(std::move(search), *std::move(question), clock);
}

}  // namespace bitrade
