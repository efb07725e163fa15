// Finds the dissections that source_rule.h credits to a species, fast. Shown every species of a
// size, it meets each dissection of that size exactly once, and remembers none. plain_generator.h
// is its reference. Not thread-safe.

#ifndef COMMON_DISSECTION_GENERATOR_H_
#define COMMON_DISSECTION_GENERATOR_H_

#include <bit>
#include <cstdint>
#include <memory>
#include <vector>

#include "common/bitrade/triangulation.h"
#include "common/dissection/dissection.h"
#include "common/dissection/kernel.h"
#include "common/result/result.h"
#include "common/search/instruction_set.h"
#include "common/search/tally.h"

namespace bitrade {

// Names one dissection of the latest species, by its outer triangle.
struct Choice {
  int half = 0;
  int arc = 0;
};

// A dissection as far as some DissectionDetail. What lies beyond that is 0.
struct Outline {
  uint32_t kind = 0;  // 4 * size + 2 * perfect + separated.
  uint32_t side = 0;
  uint32_t largest_piece = 0;
  uint32_t smallest_piece = 0;

  friend bool operator==(const Outline&, const Outline&) = default;
};

class DissectionGenerator {
 public:
  // Requires a supported instruction set.
  explicit DissectionGenerator(InstructionSet instruction_set);

  // Takes up a species, given any of its classes. The methods below are about the latest.
  void Solve(const Triangulation& graph, const SpeciesSummary& summary);

  DissectionCounts counts() const;

  // Calls visit(choice) for each dissection.
  template <typename Visit>
  void ForEach(Visit visit) const {
    ForEachOf(outcome_.credited, visit);
  }

  Outline OutlineOf(Choice choice, DissectionDetail detail) const {
    Outline outline = {.kind = 4U * network_.size + 2U * Has(outcome_.perfect, choice) +
                               Has(outcome_.separated, choice)};
    if (detail >= DissectionDetail::kSide) outline.side = Side(choice);
    if (detail >= DissectionDetail::kExtremes) FindExtremes(choice, outline);
    return outline;
  }

  // The result lasts until the next call of a method that is not const.
  const ClassifiedDissection& Build(Choice choice);

 private:
  template <typename Word>
  struct Workspace {
    dissection::Lanes<Word> lanes;
    std::vector<std::vector<dissection::PowerTest<Word>>> tests;  // By determinant, once it is met.
  };

  template <typename Visit>
  static void ForEachOf(const dissection::Choices& choices, Visit visit) {
    for (int half = 0; half < 2; ++half) {
      for (uint64_t rest = choices[half]; rest != 0; rest &= rest - 1)
        visit(Choice{half, std::countr_zero(rest)});
    }
  }
  static bool Has(const dissection::Choices& choices, Choice choice) {
    return (choices[choice.half] >> choice.arc & 1) != 0;
  }

  bool IsNarrow() const { return network_.size * network_.determinant <= UINT16_MAX; }
  uint32_t Side(Choice choice) const {
    return IsNarrow() ? narrow_->lanes.side[choice.half][choice.arc]
                      : wide_->lanes.side[choice.half][choice.arc];
  }
  // Calls visit(piece) for each, with the determinant as the outer side.
  template <typename Visit>
  void ForEachPiece(Choice choice, Visit visit) const;
  void FindExtremes(Choice choice, Outline& outline) const;
  void BreakTies();
  void KeepOneOfEachOrbit(const Triangulation& graph);

  const dissection::Kernel kernel_;
  dissection::Network network_{};
  dissection::Outcome outcome_{};
  const std::unique_ptr<Workspace<uint16_t>> narrow_;
  const std::unique_ptr<Workspace<uint32_t>> wide_;
  ClassifiedDissection built_;
};

}  // namespace bitrade

#endif  // COMMON_DISSECTION_GENERATOR_H_
