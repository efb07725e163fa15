#include "common/query/sieve.h"

#include <algorithm>
#include <array>
#include <limits>

#include "common/bitrade/species.h"
#include "common/formats/writer.h"
#include "common/group/group_keys.h"
#include "common/search/code/code.h"
#include "common/util/status_macros.h"

namespace bitrade::query {
namespace {

constexpr Facts kTraitFacts =
    kShapeFact | kSymmetryFact | kMaxDegreeFact | kDegreesFact | kSeparatingTrianglesFact;
constexpr size_t kMostInBatch = 32;
// How far a batch of a program's answers may take a histogram past its room.
constexpr size_t kMostOvershootBytes = size_t{3} << 20;

// A canonical line has two numbers of at most two digits for each cell.
constexpr size_t WitnessBytes(int size) { return 6 * static_cast<size_t>(size) + 2; }

// The same traits, for another class of the species.
Traits TraitsOfClass(Traits traits, const Triangulation& graph) {
  traits.summary.shape = ShapeOf(graph);
  return traits;
}

}  // namespace

Sieve::Sieve(const Criteria& criteria, InstructionSet instruction_set, Task task)
    : criteria_(criteria),
      instruction_set_(instruction_set),
      task_(std::move(task)),
      facts_(criteria.condition_facts() | (task_.visit ? 0 : criteria.value_facts())),
      speed_(Includes(kTraitFacts, facts_)                ? Speed::kByCohort
             : Includes(kTraitFacts | kGroupFact, facts_) ? Speed::kByGroup
             : criteria.has_programs()                    ? Speed::kByProgram
                                                          : Speed::kBySpecies),
      // A user's own function may be slow, and a stop must wait for the batch.
      batch_size_(speed_ == Speed::kBySpecies || speed_ == Speed::kByProgram ? 1
                  : task_.room.kept == 0
                      ? kMostInBatch
                      : std::clamp<size_t>(task_.room.kept / 256, 1, kMostInBatch)) {
  const Facts wanted = criteria.named_facts(/*with_values=*/!task_.visit);
  measures_.max_degree = Includes(wanted, kMaxDegreeFact);
  measures_.degrees = Includes(wanted, kDegreesFact);
  measures_.separating_triangles = Includes(wanted, kSeparatingTrianglesFact);
  measured_ |= wanted & kTraitFacts;
}

template <typename T>
T Sieve::Checked(absl::StatusOr<T> value) {
  if (value.ok()) return *std::move(value);
  status_.Update(value.status());
  return T{};
}

absl::StatusOr<Answer> Sieve::Explore(const Search& search, std::span<const Node> nodes,
                                      const Limits& limits) && {
  Inquiry inquiry;
  inquiry.measures = measures_;
  inquiry.visit = [this](std::span<const Specimen> specimens) { Visit(specimens); };
  inquiry.batch_size = batch_size_;
  inquiry.select = [this](const Traits& traits) { return Select(traits); };
  Limits bounded = limits;
  bounded.should_stop = [&] { return IsFull() || (limits.should_stop && limits.should_stop()); };

  ASSIGN_OR_RETURN(SurveyResult survey, search.Survey(nodes, bounded, inquiry));
  RunPrograms();
  RETURN_IF_ERROR(status_);
  if (!task_.visit) FinishCounts(survey.cohorts);
  answer_.result.found = std::move(survey.tally);
  answer_.remaining = std::move(survey.remaining);
  return std::move(answer_);
}

absl::Status Sieve::Sift(std::span<const Triangulation> species) && {
  for (const Triangulation& graph : species) {
    const Traits traits = TraitsOf(graph, species::Summarize(graph), measures_);
    const Specimen specimen = {graph, &traits, cohorts_.size()};
    if (Select(traits)) Visit({&specimen, 1});
  }
  RunPrograms();
  return status_;
}

bool Sieve::IsFull() const {
  const size_t most_kept = answer_.kept.size() + waiting_.size() + batch_size_;
  return !status_.ok() || histogram_bytes_ >= task_.room.histogram_bytes ||
         (task_.room.kept > 0 && most_kept > task_.room.kept);
}

bool Sieve::Select(const Traits& traits) {
  CohortState& cohort = cohorts_.emplace_back(CohortState{traits});
  if (traits.summary.size() < task_.least_size) return false;
  Subject outline(traits, measured_);
  if (speed_ == Speed::kByCohort) {
    cohort.outcome = Judge(outline);
    return cohort.outcome.views.any() && (task_.visit || task_.room.kept > 0);
  }
  if (speed_ == Speed::kByGroup) {
    const auto& [shape, automorphisms, classes] = traits.summary;
    const Shape size_alone = {traits.summary.size(), 0, 0};
    cohort.groups =
        &groups_[{Includes(facts_, kShapeFact) ? shape : size_alone, automorphisms, classes,
                  traits.chiral, traits.max_degree, traits.degrees, traits.separating_triangles}];
  }
  return Checked(criteria_.PossibleViews(outline)).any();
}

void Sieve::Visit(std::span<const Specimen> specimens) {
  if (speed_ == Speed::kByGroup) {
    VisitByGroup(specimens);
    return;
  }
  for (const Specimen& specimen : specimens) {
    const auto& [graph, traits, cohort] = specimen;
    if (speed_ == Speed::kByCohort) {
      TakeMatch(cohorts_[cohort].outcome.views, graph, *traits, cohort, {});
    } else if (speed_ == Speed::kBySpecies) {
      TakeSpecies(graph, *traits, cohort, {});
    } else {
      Enqueue(specimen);
    }
  }
}

void Sieve::VisitByGroup(std::span<const Specimen> specimens) {
  std::array<uint64_t, kMostInBatch> keys;
  group::FindGroupKeys(specimens, instruction_set_, keys);
  const bool counts_only = !criteria_.query().selects() && !task_.visit && task_.room.kept == 0;
  for (size_t i = 0; i < specimens.size(); ++i) {
    const auto& [graph, traits, cohort] = specimens[i];
    GroupCount& count = (*cohorts_[cohort].groups)[keys[i]];
    if (count.species++ == 0) {
      Subject subject(graph, *traits);
      count.outcome = Judge(subject);
      AddWitnesses(count.outcome, graph, *traits);
    }
    if (!counts_only) TakeMatch(count.outcome.views, graph, *traits, cohort, {});
  }
}

void Sieve::Enqueue(const Specimen& specimen) {
  Subject subject(specimen.graph, *specimen.traits);
  if (Checked(criteria_.PossibleViews(subject)).none()) return;
  // A program sees the same bitrade whichever engine or job found the species.
  waiting_.push_back({species::Representative(specimen.graph), specimen.cohort});
  AppendRecord(criteria_.program_format(), waiting_.back().graph, waiting_records_.emplace_back());

  size_t enough = criteria_.program_batch_size();
  if (task_.room.kept > 0) enough = std::min(enough, (task_.room.kept + 1) / 2);
  if (task_.room.histogram_bytes != std::numeric_limits<size_t>::max()) {
    const size_t values = criteria_.count_by().size();
    const size_t row_bytes = ReportBytes({0, std::vector<std::string>(values)}, {}) +
                             values * kMaxValueBytes + WitnessBytes(specimen.graph.size);
    enough = std::min(enough, kMostOvershootBytes / row_bytes / (values > 1 ? kViews : 1));
  }
  if (waiting_.size() >= enough) RunPrograms();
}

void Sieve::RunPrograms() {
  if (waiting_.empty() || !status_.ok()) return;
  const std::vector<Printed> printed = Checked(criteria_.RunPrograms(waiting_records_));
  for (size_t i = 0; i < printed.size() && status_.ok(); ++i) {
    const auto& [graph, cohort] = waiting_[i];
    TakeSpecies(graph, TraitsOfClass(cohorts_[cohort].traits, graph), cohort, printed[i]);
    if (status_.ok()) continue;
    waiting_records_[i].pop_back();
    status_ = {status_.code(),
               std::string(status_.message()) + "; its input: " + waiting_records_[i]};
  }
  waiting_.clear();
  waiting_records_.clear();
}

void Sieve::TakeSpecies(const Triangulation& graph, const Traits& traits, size_t cohort,
                        const Printed& printed) {
  Subject subject(graph, traits);
  criteria_.Supply(printed, subject);
  const Outcome outcome = Judge(subject);
  AddWitnesses(outcome, graph, traits);
  AddToRows(outcome, 1);
  TakeMatch(outcome.views, graph, traits, cohort, printed);
}

Sieve::Outcome Sieve::Judge(Subject& subject) {
  Outcome outcome{Checked(criteria_.MatchingViews(subject)), {}};
  if (task_.visit || outcome.views.none()) return outcome;
  for (RowShare& share : Checked(criteria_.Rows(subject, outcome.views))) {
    const auto [row, is_new] =
        answer_.result.histogram.try_emplace({subject.size(), std::move(share.values)});
    if (is_new) histogram_bytes_ += ReportBytes(row->first, {}) + WitnessBytes(subject.size());
    outcome.shares.push_back(
        {&row->second, share.first_view, share.views * subject.traits().summary.classes / kViews});
  }
  return outcome;
}

void Sieve::AddWitnesses(const Outcome& outcome, const Triangulation& graph, const Traits& traits) {
  for (const Outcome::Share& share : outcome.shares) {
    std::string& witness = share.row->witness;
    if (!witness.empty()) continue;
    Subject subject(graph, traits);
    subject.Turn(share.first_view);
    AppendRecord(Format::kCanonical, subject.graph(), witness);
    witness.pop_back();
  }
}

void Sieve::AddToRows(const Outcome& outcome, uint64_t species) {
  for (const Outcome::Share& share : outcome.shares) {
    share.row->species += species;
    share.row->classes += species * share.classes;
  }
}

void Sieve::TakeMatch(Views views, const Triangulation& graph, const Traits& traits, size_t cohort,
                      const Printed& printed) {
  if (views.none() || !status_.ok()) return;
  if (task_.visit) {
    const auto has_class = [&](const Triangulation& other) {
      Subject subject(other, TraitsOfClass(traits, other));
      criteria_.Supply(printed, subject);
      return Checked(criteria_.Test(subject)) == Truth::kTrue;
    };
    Match match{graph, traits.summary, {}};
    if (!views.all()) match.has_class = has_class;
    task_.visit(match);
    return;
  }
  if (task_.room.kept > 0) answer_.kept.push_back(species::Encode(graph));
  if (speed_ == Speed::kByCohort) return;
  if (views.all()) {
    ++cohorts_[cohort].whole_matches;
  } else if (speed_ == Speed::kByProgram) {
    AddMatched(traits, views, 1);  // Its views are not those of its cohort's shape.
  } else {
    ++partial_matches_[{cohort, views.to_ulong()}];
  }
}

void Sieve::AddMatched(const Traits& traits, Views views, uint64_t species) {
  if (!criteria_.query().selects() || views.none() || species == 0) return;
  const SpeciesSummary& summary = traits.summary;
  if (views.all()) {
    AddSpecies(summary, species, answer_.result.matched);
    return;
  }
  std::map<Shape, int> views_by_shape;
  Subject outline(traits, kShapeFact);
  for (int view = 0; view < kViews; ++view) {
    outline.Turn(view);
    if (views[view]) ++views_by_shape[outline.shape()];
  }
  Census& census = answer_.result.matched[summary.size()];
  census.species += species;
  for (const auto& [shape, count] : views_by_shape) {
    const uint64_t classes = species * (count * summary.classes / kViews);
    census.classes += classes;
    census.by_shape[shape] += classes;
    census.by_automorphisms[summary.automorphisms] += classes;
  }
}

void Sieve::FinishCounts(const std::vector<Cohort>& cohorts) {
  for (size_t i = 0; i < cohorts.size(); ++i) {
    const auto& [traits, species, witness] = cohorts[i];
    AddWitnesses(cohorts_[i].outcome, witness, traits);
    AddToRows(cohorts_[i].outcome, species);
    AddMatched(traits, cohorts_[i].outcome.views, species);
    AddMatched(traits, Views().set(), cohorts_[i].whole_matches);
  }
  for (const auto& [traits, groups] : groups_) {
    for (const auto& [key, count] : groups) AddToRows(count.outcome, count.species);
  }
  for (const auto& [key, species] : partial_matches_) {
    AddMatched(cohorts_[key.first].traits, key.second, species);
  }
}

}  // namespace bitrade::query
