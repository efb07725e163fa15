#include "tests/simulation/simulation.h"

#include <malloc.h>

#include <stdexcept>

#include "tests/simulation/fleet.h"
#include "tests/simulation/storm.h"

namespace bitrade {

SimulationResult Simulate(uint64_t seed, Plant plant) {
  // Otherwise half of the time goes in giving memory back to the kernel and asking for it again.
  mallopt(M_TRIM_THRESHOLD, 1 << 28);
  mallopt(M_MMAP_THRESHOLD, 1 << 24);
  SimulationResult result;
  try {
    if (seed % 2 == 0 && plant == Plant::kNothing) {
      SimulateFleet(seed, result);
    } else {
      SimulateStorm(seed, plant, result);
    }
  } catch (const std::runtime_error& error) {
    result.failure = error.what();
  }
  return result;
}

}  // namespace bitrade
