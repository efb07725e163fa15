// Runs the paper engine alone on one thread, certifies its counts, and prints its speed.
//
//   bazel run //tests/benchmark/kernel:paper_benchmark -- [MAX_SIZE]

#include <ctime>
#include <iostream>

#include "absl/strings/numbers.h"
#include "common/counting/certify.h"
#include "common/counting/formulas.h"
#include "common/search/paper/paper_search.h"

int main(int argc, char** argv) {
  int max_size = 20;
  if (argc > 2 || (argc == 2 && !absl::SimpleAtoi(argv[1], &max_size)) ||
      max_size < bitrade::kMinSize || max_size > bitrade::kMaxSize) {
    std::cerr << "give one size from " << bitrade::kMinSize << " to " << bitrade::kMaxSize << '\n';
    return 2;
  }
  const auto search = bitrade::paper::MakeSearch(max_size);
  const std::clock_t start = std::clock();
  const auto exploration = search->Explore(search->Roots(), {}, {});
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  if (!exploration.ok()) {
    std::cerr << exploration.status() << '\n';
    return 1;
  }

  for (const auto& [size, census] : exploration->tally) {
    std::cout << size << '\t' << census.classes << '\t' << census.species << '\n';
  }
  bool passed = true;
  for (const bitrade::CheckResult& check : bitrade::Certify(exploration->tally, max_size)) {
    std::cout << check.name << ": " << check.detail << '\n';
    passed = passed && check.passed();
  }
  std::cout << seconds << " s of CPU time, "
            << static_cast<double>(bitrade::TotalClassCount(max_size)) / seconds
            << " classes a second\n";
  return passed ? 0 : 1;
}
