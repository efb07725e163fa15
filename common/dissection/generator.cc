#include "common/dissection/generator.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <type_traits>

#include "common/dissection/source_rule.h"
#include "common/search/code/orbits.h"

namespace bitrade {
namespace {

using dissection::Arc;
using dissection::Choices;
using dissection::PowerTest;

const dissection::Kernel& KernelFor([[maybe_unused]] InstructionSet instruction_set) {
#ifdef __x86_64__
  if (instruction_set == InstructionSet::kAvx512) return dissection::kAvx512Kernel;
  if (instruction_set == InstructionSet::kAvx2) return dissection::kAvx2Kernel;
#endif
  return dissection::kPortableKernel;
}

// Multiplying by the inverse of an odd number sends its multiples to the least values. For a power
// of 2, the multiplier shifts away all but the bits that must be 0.
template <typename Word>
PowerTest<Word> TestFor(uint32_t prime, uint32_t power) {
  const Word quotient = std::numeric_limits<Word>::max() / power;
  if (prime == 2) return {2, static_cast<Word>(quotient + 1), 0};
  // Each of Newton's steps doubles the number of right bits, from 3.
  uint32_t inverse = power;
  for (int step = 0; step < 4; ++step) inverse *= 2 - power * inverse;
  return {static_cast<Word>(prime), static_cast<Word>(inverse), quotient};
}

template <typename Word>
std::span<const PowerTest<Word>> TestsFor(uint32_t number,
                                          std::vector<std::vector<PowerTest<Word>>>& known) {
  if (number >= known.size()) known.resize(number + 1);
  std::vector<PowerTest<Word>>& tests = known[number];
  if (!tests.empty()) return tests;
  for (uint32_t prime = 2; number > 1; ++prime) {
    if (prime * prime > number) prime = number;
    for (uint32_t power = prime; number % prime == 0; power *= prime, number /= prime)
      tests.push_back(TestFor<Word>(prime, power));
  }
  return tests;
}

int CountBoth(const Choices& a, const Choices& b) {
  return std::popcount(a[0] & b[0]) + std::popcount(a[1] & b[1]);
}

}  // namespace

DissectionGenerator::DissectionGenerator(InstructionSet instruction_set)
    : kernel_(KernelFor(instruction_set)),
      narrow_(std::make_unique_for_overwrite<Workspace<uint16_t>>()),
      wide_(std::make_unique_for_overwrite<Workspace<uint32_t>>()) {}

void DissectionGenerator::Solve(const Triangulation& graph, const SpeciesSummary& summary) {
  kernel_.prepare(graph, network_);
  const auto solve = [&](auto function, auto& workspace) {
    return function(network_, TestsFor(network_.determinant, workspace.tests), workspace.lanes);
  };
  outcome_ = IsNarrow() ? solve(kernel_.solve_narrow, *narrow_) : solve(kernel_.solve_wide, *wide_);
  BreakTies();
  if (summary.classes != 12 || summary.automorphisms != 1) KeepOneOfEachOrbit(graph);
}

DissectionCounts DissectionGenerator::counts() const {
  const auto count = [&](const Choices& among) -> uint64_t {
    return CountBoth(outcome_.credited, among);
  };
  return {.all = count(outcome_.credited),
          .separated = count(outcome_.separated),
          .perfect = (outcome_.perfect[0] | outcome_.perfect[1]) ? count(outcome_.perfect) : 0};
}

template <typename Visit>
void DissectionGenerator::ForEachPiece(Choice choice, Visit visit) const {
  const auto read = [&]<typename Word>(const dissection::Lanes<Word>& lanes) {
    const auto x = [&](int vertex) { return lanes.coordinate[vertex][choice.half][choice.arc]; };
    const auto unwrap = [](auto value) { return static_cast<std::make_signed_t<Word>>(value); };
    const Arc outer = network_.arcs[choice.arc];
    for (const Arc& arc : std::span(network_.arcs).first(network_.size)) {
      const Word corner = x(arc.corner[1 - choice.half]);
      visit(Piece{unwrap(x(outer.corner[choice.half]) - corner),
                  unwrap(x(outer.end[0]) - x(arc.end[0])),
                  unwrap(corner + x(arc.end[0]) + x(arc.end[1]))});
    }
  };
  IsNarrow() ? read(narrow_->lanes) : read(wide_->lanes);
}

const ClassifiedDissection& DissectionGenerator::Build(Choice choice) {
  Dissection& dissection = built_.dissection;
  dissection.side = Side(choice);
  dissection.pieces.clear();
  ForEachPiece(choice, [&](const Piece& piece) { dissection.pieces.push_back(piece); });
  if (const int64_t factor = network_.determinant / dissection.side; factor > 1) {
    for (Piece& piece : dissection.pieces)
      piece = {piece.x / factor, piece.y / factor, piece.side / factor};
  }
  built_.separated = Has(outcome_.separated, choice);
  built_.perfect = Has(outcome_.perfect, choice);
  return built_;
}

void DissectionGenerator::FindExtremes(Choice choice, Outline& outline) const {
  uint32_t largest = 0;
  uint32_t smallest = network_.determinant;
  ForEachPiece(choice, [&](const Piece& piece) {
    const auto length = static_cast<uint32_t>(std::abs(piece.side));
    largest = std::max(largest, length);
    smallest = std::min(smallest, length);
  });
  const uint32_t factor = network_.determinant / outline.side;
  outline.largest_piece = largest / factor;
  outline.smallest_piece = smallest / factor;
}

void DissectionGenerator::BreakTies() {
  for (int colour = 0; colour < 3; ++colour) {
    ForEachOf(outcome_.tied[colour], [&](Choice choice) {
      if (dissection::Leads(Build(choice).dissection, colour))
        outcome_.credited[choice.half] |= uint64_t{1} << choice.arc;
    });
  }
}

void DissectionGenerator::KeepOneOfEachOrbit(const Triangulation& graph) {
  const std::vector<species::Flag> orbit = species::LeastOrbit(graph);
  for (const species::Flag& image : std::span(orbit).subspan(1)) {
    const species::Automorphism automorphism = species::Carry(graph, orbit[0], image);
    ForEach([&](Choice choice) {
      const int first = 2 * choice.arc;
      const int triangle = choice.half == 0 ? first : graph.across[network_.rare_colour][first];
      if (automorphism.triangle[triangle] < triangle)
        outcome_.credited[choice.half] &= ~(uint64_t{1} << choice.arc);
    });
  }
}

}  // namespace bitrade
