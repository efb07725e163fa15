// A run in which anything may go wrong at any moment, and workers keep to no timetable. It must
// still end, with the exact result.

#ifndef TESTS_SIMULATION_STORM_H_
#define TESTS_SIMULATION_STORM_H_

#include <cstdint>

#include "tests/simulation/simulation.h"

namespace bitrade {

// Throws a broken promise as a std::runtime_error.
void SimulateStorm(uint64_t seed, Plant plant, SimulationResult& result);

}  // namespace bitrade

#endif  // TESTS_SIMULATION_STORM_H_
