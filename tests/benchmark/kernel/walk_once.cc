// Usage: walk_once PATH SIZE DEPTH
// Walks so many levels under a few typical nodes, five sizes below SIZE, and prints how many
// species of that size it found. tests/aarch64/check counts its instructions at depths 0 and 5.

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <utility>

#include "common/search/species/walk.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

uint64_t CountSpecies(InstructionSet path, int size, int depth) {
  const Pruner pruner;
  const Limits limits;
  const Inquiry inquiry;
  SurveyState survey(pruner, limits, inquiry);
  const std::unique_ptr<Walk> walk = MakeWalk(path, size, survey);
  Random random(size);
  for (int i = 0; i < 6; ++i) {
    const Triangulation top = TypicalSpecies(size - 5, random);
    walk->Descend(top, LeastOrbit(top), top.size + depth + 1);
  }
  return std::move(survey).Finish().tally[size].species;
}

}  // namespace
}  // namespace bitrade::species

int main(int argc, char** argv) {
  const int size = argc == 4 ? std::atoi(argv[2]) : 0;
  for (const bitrade::InstructionSet path : bitrade::SupportedInstructionSets()) {
    if (size < 11 || size > bitrade::kMaxSize || ToString(path) != argv[1]) continue;
    std::cout << bitrade::species::CountSpecies(path, size, std::max(std::atoi(argv[3]), 0))
              << '\n';
    return 0;
  }
  std::cerr << "usage: walk_once PATH SIZE DEPTH, with a path of this processor and a size from 11 "
               "to 40\n";
  return 2;
}
