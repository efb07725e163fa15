#include "common/estimate/estimate.h"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <map>
#include <random>
#include <vector>

#include "common/counting/expectation.h"
#include "common/job/clock.h"
#include "common/job/job.h"
#include "common/query/search_for.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

constexpr size_t kNodesPerLevel = 64;
// A round should be long enough to hide the cost of starting a search, as a real job is.
constexpr int kRoundsWanted = 24;
constexpr double kMarginBelow = 0.9;
constexpr double kMarginAbove = 1.25;
// With fewer rounds than this, their spread says little.
constexpr size_t kFewestRoundsForError = 4;
constexpr double kErrorOfFewRounds = 1;

// Nodes, by their weight.
using Sample = std::map<double, std::vector<Node>>;

// What one round says of the whole run.
struct Round {
  double classes = 0;  // All that it stands for.
  // These three are of the subtrees that were searched.
  double timed_classes = 0;
  double seconds = 0;
  double matches = 0;

  double seconds_spent = 0;
  uint64_t species_sampled = 0;
  bool cut_short = false;
};

class Sampler {
 public:
  Sampler(const Search& search, const Question& question, const EstimateOptions& options)
      : search_(search),
        question_(question),
        deadline_(SystemClock().Monotonic() + options.time),
        random_(options.seed) {}

  bool OutOfTime() const { return SystemClock().Monotonic() >= deadline_; }

  // Searches the subtrees of a sample of the nodes of size `cut`, and those of all larger roots.
  absl::StatusOr<Round> Run(int cut) {
    Round round;
    std::map<int, Sample> by_size;
    for (Node& root : search_.Roots()) {
      ASSIGN_OR_RETURN(const int size, search_.CheckNode(root));
      by_size[std::min(size, cut)][1].push_back(std::move(root));
    }
    Limits one_step;
    one_step.depth = 1;
    for (int size = kMinSize; size < cut; ++size) {
      for (const auto& [weight, nodes] : Thin(by_size[size])) {
        ASSIGN_OR_RETURN(Exploration step, search_.Explore(nodes, one_step, {}));
        round.classes += weight * static_cast<double>(CountClasses(step.tally));
        std::ranges::move(step.remaining, std::back_inserter(by_size[size + 1][weight]));
      }
    }
    for (const auto& [weight, nodes] : Thin(by_size[cut]))
      RETURN_IF_ERROR(Time(weight, nodes, round));
    round.classes += round.timed_classes;
    return round;
  }

 private:
  // Keeps about kNodesPerLevel, and raises their weights so that no expected sum changes.
  Sample Thin(const Sample& sample) {
    double total = 0;
    for (const auto& [weight, nodes] : sample) total += weight * static_cast<double>(nodes.size());
    const double least = total / kNodesPerLevel;
    double credit = std::uniform_real_distribution<double>(0, 1)(random_);
    Sample kept;
    for (auto [weight, nodes] : sample) {
      std::ranges::shuffle(nodes, random_);
      for (Node& node : nodes) {
        credit += std::min(1.0, weight / least);
        if (credit < 1) continue;
        credit -= 1;
        kept[std::max(weight, least)].push_back(std::move(node));
      }
    }
    return kept;
  }

  // A user's program runs in another process, so its cost shows only on the wall clock.
  double Now() const {
    if (question_.query().program_digests.empty()) {
      return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
    }
    return absl::ToDoubleSeconds(SystemClock().Monotonic());
  }

  absl::Status Time(double weight, const std::vector<Node>& nodes, Round& round) {
    constexpr unsigned kPollsPerClockReading = 8;
    unsigned polls = 0;
    Limits limits;
    limits.should_stop = [&] { return ++polls % kPollsPerClockReading == 0 && OutOfTime(); };
    const double start = Now();
    ASSIGN_OR_RETURN(const Answer answer, question_.Explore(search_, nodes, limits, {}));
    const double seconds = Now() - start;

    const Result& result = answer.result;
    uint64_t matches = question_.query().dissections ? 0 : CountSpecies(result.matched);
    for (const auto& [size, dissections] : result.dissections) matches += dissections.matching;
    round.timed_classes += weight * static_cast<double>(CountClasses(result.found));
    round.seconds += weight * seconds;
    round.matches += weight * static_cast<double>(matches);
    round.seconds_spent += seconds;
    round.species_sampled += CountSpecies(result.found);
    round.cut_short = round.cut_short || !answer.remaining.empty();
    return absl::OkStatus();
  }

  const Search& search_;
  const Question& question_;
  const absl::Duration deadline_;
  std::mt19937_64 random_;
};

// The estimate from all the rounds but `left_out`, without its range.
Estimate Pool(const std::vector<Round>& rounds, const Round* left_out,
              const Expectation& expected) {
  Round sum;
  double count = 0;
  for (const Round& round : rounds) {
    if (&round == left_out) continue;
    sum.classes += round.classes;
    sum.timed_classes += round.timed_classes;
    sum.seconds += round.seconds;
    sum.matches += round.matches;
    sum.species_sampled += round.species_sampled;
    ++count;
  }
  Estimate estimate{.classes_are_exact = expected.exact(), .species_sampled = sum.species_sampled};
  estimate.classes =
      expected.exact() ? static_cast<double>(expected.TotalClasses()) : sum.classes / count;
  if (sum.timed_classes == 0) return estimate;
  estimate.seconds = sum.seconds / sum.timed_classes * estimate.classes;
  estimate.matches = sum.matches / sum.timed_classes * estimate.classes;
  return estimate;
}

// The standard error as a fraction of the estimate, from leaving out each round in turn.
double RelativeError(const std::vector<Round>& rounds, const Expectation& expected,
                     double seconds) {
  if (rounds.size() < kFewestRoundsForError || seconds == 0) return kErrorOfFewRounds;
  double squares = 0;
  for (const Round& round : rounds) {
    squares += std::pow(Pool(rounds, &round, expected).seconds / seconds - 1, 2);
  }
  return std::sqrt(squares * (1 - 1 / static_cast<double>(rounds.size())));
}

}  // namespace

absl::StatusOr<Estimate> EstimateRun(const SearchSpec& spec, const Question& question,
                                     const EstimateOptions& options) {
  ASSIGN_OR_RETURN(const auto search, MakeSearch(spec, question.query(), options.instruction_set));
  ASSIGN_OR_RETURN(const Expectation expected, Expectation::For(question.query(), spec.max_size));
  Sampler sampler(*search, question, options);

  // Each level multiplies the time by nearly four, so aim at half of what is wanted.
  const double long_enough = absl::ToDoubleSeconds(options.time) / kRoundsWanted / 2;
  int cut = spec.max_size;
  std::vector<Round> rounds;
  bool settled = false;
  do {
    ASSIGN_OR_RETURN(const Round round, sampler.Run(cut));
    if (round.cut_short && !rounds.empty()) break;
    if (!settled) rounds.clear();
    rounds.push_back(round);
    settled = settled || round.seconds_spent >= long_enough || cut == kMinSize;
    if (!settled) --cut;
    // A search so small that it is done whole needs no more than a few timings.
  } while (!sampler.OutOfTime() && !(cut == kMinSize && rounds.size() >= kFewestRoundsForError));

  Estimate estimate = Pool(rounds, nullptr, expected);
  const double spread = 1 + 2 * RelativeError(rounds, expected, estimate.seconds);
  estimate.least_seconds = estimate.seconds / spread * kMarginBelow;
  estimate.most_seconds = estimate.seconds * spread * kMarginAbove;
  return estimate;
}

}  // namespace bitrade
