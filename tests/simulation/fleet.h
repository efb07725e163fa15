// A run whose workers keep time as real ones do, through a cluster's ordinary troubles: restarts,
// dead workers, hung searches and a hung disk. It must waste no work and idle no thread.

#ifndef TESTS_SIMULATION_FLEET_H_
#define TESTS_SIMULATION_FLEET_H_

#include <cstdint>

#include "tests/simulation/simulation.h"

namespace bitrade {

// Throws a broken promise as a std::runtime_error.
void SimulateFleet(uint64_t seed, SimulationResult& result);

}  // namespace bitrade

#endif  // TESTS_SIMULATION_FLEET_H_
