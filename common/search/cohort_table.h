// Sorts species into cohorts and feeds an inquiry's visitor: the part of a survey that every engine
// shares. Not thread-safe.

#ifndef COMMON_SEARCH_COHORT_TABLE_H_
#define COMMON_SEARCH_COHORT_TABLE_H_

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <deque>
#include <vector>

#include "common/search/inquiry.h"

namespace bitrade {

// What a vertex of each half-degree adds to a word that stands for all the degrees. Each count has
// bits of its own, as few as will do: the half-degrees, less 2 each, sum to the size less 4. The
// size implies the number of vertices of degree 4.
inline constexpr auto kDegreeTerms = [] {
  std::array<uint64_t, kMaxSize / 2 + 1> terms{};
  uint64_t term = 1;
  for (unsigned half_degree = 3; half_degree < terms.size(); ++half_degree) {
    terms[half_degree] = term;
    term *= std::bit_ceil((kMaxSize - 4) / (half_degree - 2) + 1);
  }
  return terms;
}();

// The traits that a child works out from its parent's, in one word.
struct alignas(4) Counts {
  static Counts Of(const Shape& shape, int separating_triangles) {
    const auto byte = [](int value) { return static_cast<uint8_t>(value); };
    return {{byte(shape.rows), byte(shape.columns), byte(shape.symbols)},
            byte(separating_triangles)};
  }

  // One addition does it, since no byte overflows.
  void SetAfterExpansion(const Counts& parent, int colour) {
    uint32_t word = 0;
    std::memcpy(&word, &parent, sizeof word);
    word += uint32_t{1} << 8 * (std::endian::native == std::endian::little ? colour : 3 - colour);
    std::memcpy(this, &word, sizeof word);
  }

  Shape shape() const { return {vertices[0], vertices[1], vertices[2]}; }
  int size() const { return vertices[0] + vertices[1] + vertices[2] - 2; }

  std::array<uint8_t, 3> vertices;  // By colour.
  uint8_t separating_triangles;
};

// The traits of a species, in the form that a kernel gives. Measures not asked for are 0.
struct Readings {
  Counts counts;
  uint64_t degrees = 0;  // The sum of kDegreeTerms.
  uint8_t max_degree = 0;
  // As in SpeciesSummary and Traits. These values are those of a species with no symmetry.
  uint8_t automorphisms = 1;
  uint8_t classes = 12;
  bool chiral = true;
};

// Traits in two words, which are equal exactly for equal traits and never both 0.
struct CohortKey {
  CohortKey() = default;
  explicit CohortKey(const Readings& readings) : degrees(readings.degrees) {
    uint32_t counts = 0;
    std::memcpy(&counts, &readings.counts, sizeof counts);
    const auto byte = [](unsigned value, int position) { return uint64_t{value} << 8 * position; };
    rest = counts + byte(readings.max_degree, 4) + byte(readings.automorphisms, 5) +
           byte(readings.classes, 6) + byte(readings.chiral ? 1 : 0, 7);
  }
  explicit CohortKey(const Traits& traits);

  friend bool operator==(const CohortKey&, const CohortKey&) = default;

  uint64_t degrees = 0;
  uint64_t rest = 0;
};

class CohortTable {
 public:
  struct Slot {
    CohortKey key;
    uint64_t species = 0;
    uint32_t cohort = 0;
    bool selected = false;  // Whether its species are to be visited.
  };

  // `inquiry` must outlive it.
  explicit CohortTable(const Inquiry& inquiry);

  // The slot of a cohort, or null if it has not been opened. It lasts until the next Open.
  Slot* Find(const CohortKey& key) {
    for (size_t at = Home(key);; at = After(at)) {
      if (slots_[at].key == key) [[likely]]
        return &slots_[at];
      if (slots_[at].key.rest == 0) return nullptr;
    }
  }
  // Begins a cohort, with a count of 0. Requires that it is new.
  Slot& Open(const Traits& traits, const Triangulation& witness);

  // Where the graph of the next species to be visited goes.
  Triangulation& next_graph() { return batch_[waiting_].graph; }
  // Adds that species to the batch. True if that filled the batch, which has then been visited.
  bool Queue(const Slot& slot) {
    batch_[waiting_].traits = traits_[slot.cohort];
    batch_[waiting_].cohort = slot.cohort;
    if (++waiting_ < batch_.size()) return false;
    VisitBatch();
    return true;
  }

  // Counts a species, and queues it if it is selected. Returns as Queue does.
  bool Add(const Traits& traits, const Triangulation& graph);

  // Visits the last batch, and gives the cohorts in the order of their opening.
  std::vector<Cohort> Finish() &&;

 private:
  size_t Home(const CohortKey& key) const {
    constexpr uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
    return (key.degrees * kGoldenRatio + key.rest) * kGoldenRatio >> shift_;
  }
  size_t After(size_t at) const { return (at + 1) & (slots_.size() - 1); }
  Slot& Insert(const Slot& slot);
  void VisitBatch();

  const Inquiry& inquiry_;
  // Open addressing, and at most an eighth full, so that the first probe is nearly always right.
  std::vector<Slot> slots_ = std::vector<Slot>(256);
  int shift_ = 56;              // From a hash to a slot.
  std::deque<Cohort> cohorts_;  // A deque, so that `traits_` stays valid.
  std::vector<const Traits*> traits_;
  std::vector<Specimen> batch_;
  size_t waiting_ = 0;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_COHORT_TABLE_H_
