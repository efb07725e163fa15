// The bare kernels, with no queue. Each case reports the CPU time for one species of its last size.

#include <benchmark/benchmark.h>

#include <map>
#include <string>

#include "common/search/code/code.h"
#include "common/search/species/species_search.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

// Fixed subtrees, under nodes drawn uniformly, so that their cost is typical of the whole tree's.
const std::vector<Node>& SampleFor(int max_size) {
  constexpr int kDepth = 6;
  constexpr int kNodes = 1000;
  static std::map<int, std::vector<Node>> samples;
  std::vector<Node>& nodes = samples[max_size];
  Random random(max_size);
  while (nodes.size() < kNodes) nodes.push_back(Encode(TypicalSpecies(max_size - kDepth, random)));
  return nodes;
}

void Measure(benchmark::State& state, InstructionSet path, int max_size, bool whole) {
  const auto search = MakeSearch(max_size, path);
  const std::vector<Node> nodes = whole ? search->Roots() : SampleFor(max_size);
  uint64_t species = 0;
  while (state.KeepRunning())
    species = search->Explore(nodes, {}, {}).value().tally[max_size].species;
  state.counters["species"] = static_cast<double>(species);
  state.counters["per_species"] = {
      static_cast<double>(species),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

void Register(const std::string& kind, InstructionSet path, int max_size) {
  const std::string name = kind + '/' + std::to_string(max_size) + '/' + ToString(path);
  benchmark::RegisterBenchmark(name.c_str(), Measure, path, max_size, kind == "whole")
      ->Unit(benchmark::kMillisecond);
}

}  // namespace
}  // namespace bitrade::species

int main(int argc, char** argv) {
  for (const bitrade::InstructionSet path : bitrade::SupportedInstructionSets()) {
    bitrade::species::Register("whole", path, 24);
    for (const int size : {28, 32, 33, 36, 38}) bitrade::species::Register("subtrees", path, size);
  }
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
