// Usage: agreement_check SEEDS
// Holds each kernel that this processor can run to the rule, on the whole tree to size 12 and on so
// many random nodes, and its vector operations to their plain twins.

#include <cstdlib>
#include <iostream>

#include "common/search/code/moves.h"
#include "tests/support/species/agreement.h"
#include "tests/support/species/lanes_twins.h"

int main(int argc, char** argv) {
  constexpr int kWholeTreeSize = 12;
  const int seeds = argc == 2 ? std::atoi(argv[1]) : 0;
  if (seeds < 1) {
    std::cerr << "usage: agreement_check SEEDS\n";
    return 2;
  }
  for (const bitrade::InstructionSet path : bitrade::SupportedInstructionSets()) {
    for (int size = bitrade::kMinSize; size <= kWholeTreeSize; size += 2) {
      if (!bitrade::species::AgreesUnder(bitrade::species::Bipyramid(size), kWholeTreeSize, path)) {
        std::cerr << ToString(path) << " breaks the rule under the root of size " << size << '\n';
        return 1;
      }
    }
    for (int seed = 0; seed < seeds; ++seed) {
      if (const char* const operation = bitrade::species::DiffersFromTwins(path, seed)) {
        std::cerr << ToString(path) << "'s " << operation << " differs from its twin\n";
        return 1;
      }
      if (!bitrade::species::AgreesOnSeed(seed, path)) {
        std::cerr << ToString(path) << " breaks the rule on seed " << seed << '\n';
        return 1;
      }
    }
    std::cout << ToString(path) << '\n';
  }
  return 0;
}
