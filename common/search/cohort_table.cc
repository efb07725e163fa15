#include "common/search/cohort_table.h"

#include <algorithm>
#include <utility>

namespace bitrade {
namespace {

Readings ReadingsOf(const Traits& traits) {
  Readings readings = {.counts = Counts::Of(traits.summary.shape, traits.separating_triangles),
                       .max_degree = static_cast<uint8_t>(traits.max_degree),
                       .automorphisms = static_cast<uint8_t>(traits.summary.automorphisms),
                       .classes = static_cast<uint8_t>(traits.summary.classes),
                       .chiral = traits.chiral};
  for (size_t i = 0; i < kDegreeTerms.size(); ++i) {
    readings.degrees += traits.degrees[i] * kDegreeTerms[i];
  }
  return readings;
}

}  // namespace

CohortKey::CohortKey(const Traits& traits) : CohortKey(ReadingsOf(traits)) {}

CohortTable::CohortTable(const Inquiry& inquiry)
    : inquiry_(inquiry), batch_(inquiry.visit ? std::max<size_t>(inquiry.batch_size, 1) : 0) {}

CohortTable::Slot& CohortTable::Open(const Traits& traits, const Triangulation& witness) {
  if (8 * cohorts_.size() >= slots_.size()) {
    --shift_;
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.key.rest != 0) Insert(slot);
    }
  }
  const CohortKey key(traits);
  const auto cohort = static_cast<uint32_t>(cohorts_.size());
  cohorts_.push_back({.traits = traits, .witness = witness});
  traits_.push_back(&cohorts_.back().traits);
  const bool selected = !inquiry_.select || inquiry_.select(*traits_.back());
  return Insert({.key = key, .cohort = cohort, .selected = selected && inquiry_.visit});
}

CohortTable::Slot& CohortTable::Insert(const Slot& slot) {
  size_t at = Home(slot.key);
  while (slots_[at].key.rest != 0) at = After(at);
  return slots_[at] = slot;
}

bool CohortTable::Add(const Traits& traits, const Triangulation& graph) {
  Slot* slot = Find(CohortKey(traits));
  if (slot == nullptr) slot = &Open(traits, graph);
  ++slot->species;
  if (!slot->selected) return false;
  next_graph() = graph;
  return Queue(*slot);
}

std::vector<Cohort> CohortTable::Finish() && {
  if (waiting_ > 0) VisitBatch();
  for (const Slot& slot : slots_) {
    if (slot.key.rest != 0) cohorts_[slot.cohort].species = slot.species;
  }
  return {cohorts_.begin(), cohorts_.end()};
}

void CohortTable::VisitBatch() {
  inquiry_.visit(std::span(batch_).first(std::exchange(waiting_, 0)));
}

}  // namespace bitrade
