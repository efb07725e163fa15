// The time to write and to read one bitrade of size 22, in each format.

#include <benchmark/benchmark.h>

#include "common/bitrade/species.h"
#include "common/formats/reader.h"
#include "common/formats/writer.h"
#include "tests/support/bitrades/samples.h"

namespace bitrade {
namespace {

// Too many for a branch predictor to learn.
constexpr int kGraphs = 2000;

std::vector<Triangulation> RandomGraphs() {
  std::mt19937 random(1);
  std::vector<Triangulation> graphs(kGraphs);
  for (Triangulation& graph : graphs) graph = ToTriangulation(samples::RandomSpherical(22, random));
  return graphs;
}

void WriteFile(Format format, std::string& out) {
  static const std::vector<Triangulation> graphs = RandomGraphs();
  out = FileHeader(format);
  for (const Triangulation& graph : graphs) AppendRecord(format, graph, out);
}

void Write(benchmark::State& state, Format format) {
  std::string out;
  WriteFile(format, out);
  while (state.KeepRunningBatch(kGraphs)) WriteFile(format, out);
}

void Read(benchmark::State& state, Format format) {
  std::string text;
  WriteFile(format, text);
  while (state.KeepRunningBatch(kGraphs)) {
    const auto reader = Reader::FromString(text);
    while (reader->Next().value()) {
    }
  }
}

}  // namespace
}  // namespace bitrade

int main(int argc, char** argv) {
  for (const bitrade::Format format : bitrade::AllFormats()) {
    benchmark::RegisterBenchmark(("write/" + ToString(format)).c_str(), bitrade::Write, format);
    benchmark::RegisterBenchmark(("read/" + ToString(format)).c_str(), bitrade::Read, format);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
