// Finds a Hamiltonian cycle in a small cubic graph, or proves that it has none. Thread-safe.

#ifndef EXAMPLES_BARNETTE_HAMILTONIAN_H_
#define EXAMPLES_BARNETTE_HAMILTONIAN_H_

#include <optional>
#include <vector>

#include "common/bitrade/triangulation.h"

namespace barnette {

// neighbours[i][v] is one of the three neighbours of vertex v, in any order. The table `across` of
// a Triangulation is one: its dual graph.
using Neighbours = bitrade::Triangulation::Table;

// The vertices in the order of a cycle through all of them. Requires a simple cubic graph on the
// vertices 0 to `vertices` - 1.
std::optional<std::vector<int>> FindHamiltonianCycle(int vertices, const Neighbours& neighbours);

}  // namespace barnette

#endif  // EXAMPLES_BARNETTE_HAMILTONIAN_H_
