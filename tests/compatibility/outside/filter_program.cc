// Filters as a user of release 1.0.0 wrote them. Never change them to suit a later release.

#include "common/bitrade/species.h"
#include "common/search/filter/filter.h"
#include "common/search/filter/named_filter.h"

namespace {

bool IsAsymmetric(const bitrade::Triangulation&, const bitrade::SpeciesSummary& species) {
  return species.classes == 12 && species.automorphisms == 1;
}

// Reads every field that a filter is given, and matches the 4-connected species if they agree.
bool IsSoundAndFourConnected(const bitrade::Triangulation& graph,
                             const bitrade::SpeciesSummary& species) {
  for (int colour = 0; colour < 3; ++colour) {
    for (int triangle = 0; triangle < graph.triangles(); ++triangle) {
      const int neighbour = graph.across[colour][triangle];
      const auto& shared = graph.vertex[(colour + 1) % 3];
      if (shared[neighbour] != shared[triangle]) return false;
    }
  }
  const bitrade::Shape shape = species.shape;
  return shape.rows + shape.columns + shape.symbols == graph.vertices() &&
         species.size() == graph.size &&
         static_cast<int>(bitrade::ClassesOfSpecies(graph).size()) == species.classes &&
         bitrade::IsFourConnected(graph);
}

const bitrade::FilterRegistration kAsymmetric({
    .name = "asymmetric",
    .version = 1,
    .description = "species with no symmetry at all",
    .matches = IsAsymmetric,
});

const bitrade::FilterRegistration kSound({"sound", 3, "4-connected species",
                                          IsSoundAndFourConnected});

}  // namespace
