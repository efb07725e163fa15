// The bare kernels, with no queue. Each case reports how many species of its last size it found.

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "common/search/code/code.h"
#include "common/search/species/species_search.h"
#include "common/search/species/walk.h"
#include "tests/support/species/random_species.h"

namespace bitrade::species {
namespace {

constexpr int kWholeSize = 24;
// The work of each size comes in short slices. When those of all sizes run in a random order, a
// change in the machine's load falls on all sizes alike.
constexpr size_t kSlices = 50;

// A node, decoded beforehand: in a real job that is a far smaller share of the work than here.
struct Top {
  explicit Top(const Triangulation& node) : graph(node), orbit(LeastOrbit(node)) {}

  Triangulation graph;
  std::vector<Flag> orbit;
};

// The whole tree, but for its first few levels.
std::vector<Top> TopsOfWholeTree() {
  const auto search = MakeSearch(kWholeSize, InstructionSet::kPortable);
  Limits limits;
  limits.depth = 9;
  const Exploration split = search->Explore(search->Roots(), limits, {}).value();
  std::vector<Top> tops;
  tops.reserve(split.remaining.size());
  for (const Node& node : split.remaining) tops.emplace_back(Decode(node).value());
  return tops;
}

// Fixed nodes, drawn uniformly, so that their cost is typical of the whole tree's. A few subtrees
// hold much of the work, so it takes many: with 1,000 the species were a third off their share.
std::vector<Top> TopsOfSample(int max_size) {
  constexpr int kDepth = 6;
  constexpr size_t kNodes = 8000;
  Random random(max_size);
  std::vector<Top> tops;
  tops.reserve(kNodes);
  while (tops.size() < kNodes) tops.emplace_back(TypicalSpecies(max_size - kDepth, random));
  return tops;
}

void MeasureSlice(benchmark::State& state, InstructionSet path, int max_size, size_t slice) {
  static std::map<int, std::vector<Top>> by_size;
  std::vector<Top>& tops = by_size[max_size];
  if (tops.empty()) tops = max_size == kWholeSize ? TopsOfWholeTree() : TopsOfSample(max_size);
  const Pruner pruner;
  const Limits limits;
  const Inquiry inquiry;
  while (state.KeepRunning()) {
    SurveyState survey(pruner, limits, inquiry);
    const std::unique_ptr<Walk> walk = MakeWalk(path, max_size, survey);
    for (size_t i = slice; i < tops.size(); i += kSlices) {
      walk->Descend(tops[i].graph, tops[i].orbit, max_size + 1);
    }
    state.counters["species"] =
        static_cast<double>(std::move(survey).Finish().tally[max_size].species);
  }
}

void MeasureWhole(benchmark::State& state, InstructionSet path) {
  const auto search = MakeSearch(kWholeSize, path);
  while (state.KeepRunning()) {
    state.counters["species"] = static_cast<double>(
        search->Explore(search->Roots(), {}, {}).value().tally[kWholeSize].species);
  }
}

void Register(const std::string& name, auto... measure_and_arguments) {
  benchmark::RegisterBenchmark(name.c_str(), measure_and_arguments...)
      ->Iterations(1)
      ->Unit(benchmark::kMillisecond);
}

void RegisterAll() {
  for (const InstructionSet path : SupportedInstructionSets()) {
    Register("whole/" + ToString(path), MeasureWhole, path);
    for (const int size : {kWholeSize, 28, 32, 33, 36, 38}) {
      for (size_t slice = 0; slice < kSlices; ++slice) {
        Register(
            "slice/" + ToString(path) + '/' + std::to_string(size) + '/' + std::to_string(slice),
            MeasureSlice, path, size, slice);
      }
    }
  }
}

}  // namespace
}  // namespace bitrade::species

int main(int argc, char** argv) {
  bitrade::species::RegisterAll();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
