// Usage: simulate SEED        replays one run, and prints all that happens in it
//        simulate FIRST LAST  runs those seeds, and prints the failures and a count of each event

#include <iostream>

#include "absl/strings/numbers.h"
#include "tests/simulation/simulation.h"

int main(int argc, char** argv) {
  uint64_t first = 0;
  uint64_t last = 0;
  if (argc < 2 || argc > 3 || !absl::SimpleAtoi(argv[1], &first) ||
      !absl::SimpleAtoi(argv[argc - 1], &last) || last < first) {
    std::cerr << "usage: simulate SEED | simulate FIRST LAST\n";
    return 2;
  }
  uint64_t failed = 0;
  std::map<std::string, int64_t> events;
  for (uint64_t seed = first; seed <= last; ++seed) {
    const bitrade::SimulationResult result = bitrade::Simulate(seed);
    if (first == last) {
      for (const std::string& line : result.trace) std::cout << line << '\n';
    }
    for (const auto& [event, count] : result.events) events[event] += count;
    if (result.failure.empty()) continue;
    ++failed;
    std::cout << "seed " << seed << " breaks the promise that " << result.failure << '\n';
  }
  for (const auto& [event, count] : events) std::cout << count << '\t' << event << '\n';
  std::cout << last - first + 1 - failed << " passed, " << failed << " failed\n";
  return failed == 0 ? 0 : 1;
}
