// Barnette's conjecture: every 3-connected cubic bipartite planar graph has a Hamiltonian cycle.
// Those graphs are the duals of spherical bitrades, so any match is a counterexample.

#include "common/search/filter/named_filter.h"
#include "examples/barnette/hamiltonian.h"

namespace {

bool HasNoHamiltonianDual(const bitrade::Triangulation& graph,
                          const bitrade::SpeciesSummary& /*species*/) {
  return !barnette::FindHamiltonianCycle(graph.triangles(), graph.across);
}

const bitrade::FilterRegistration kBarnette({
    .name = "barnette",
    .version = 1,
    .description = "species whose dual cubic graph has no Hamiltonian cycle",
    .matches = HasNoHamiltonianDual,
});

}  // namespace
