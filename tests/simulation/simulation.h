// Drives the real scheduler, ledger and job runner through one small run, on a disk, a network and
// a clock that misbehave as a seed dictates. The same seed gives the same run. An odd seed is a
// storm (storm.h), which tests the counts, and an even one a fleet (fleet.h), which tests waste
// too.

#ifndef TESTS_SIMULATION_SIMULATION_H_
#define TESTS_SIMULATION_SIMULATION_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace bitrade {

// A double count, put in from outside the product to show that a storm can fail.
enum class Plant {
  kNothing,
  kWorkersHandBackWhatTheyCounted,  // And nobody repairs it.
  kLedgerReopensAFinishedJob,
};

struct SimulationResult {
  std::string failure;  // The first broken promise, or "".
  std::vector<std::string> trace;
  std::map<std::string, int64_t> events;  // How often each kind of thing happened.
};

SimulationResult Simulate(uint64_t seed, Plant plant = Plant::kNothing);

}  // namespace bitrade

#endif  // TESTS_SIMULATION_SIMULATION_H_
