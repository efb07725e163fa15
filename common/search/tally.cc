#include "common/search/tally.h"

#include <algorithm>
#include <array>

namespace bitrade {

void AddSpecies(const SpeciesSummary& species, uint64_t count, Tally& total) {
  if (count == 0) return;
  const uint64_t classes = count * species.classes;
  Census& census = total[species.size()];
  census.species += count;
  census.classes += classes;
  census.by_automorphisms[species.automorphisms] += classes;

  // Renaming colours permutes the classes, so each ordering of the shape has an equal share.
  std::array<int, 3> sides = {species.shape.rows, species.shape.columns, species.shape.symbols};
  std::ranges::sort(sides);
  const int orderings = sides[0] == sides[2]                           ? 1
                        : sides[0] == sides[1] || sides[1] == sides[2] ? 3
                                                                       : 6;
  do {
    census.by_shape[{sides[0], sides[1], sides[2]}] += classes / orderings;
  } while (std::ranges::next_permutation(sides).found);
}

void Add(const Tally& part, Tally& total) {
  for (const auto& [size, census] : part) {
    Census& sum = total[size];
    sum.species += census.species;
    sum.classes += census.classes;
    for (const auto& [shape, count] : census.by_shape) sum.by_shape[shape] += count;
    for (const auto& [order, count] : census.by_automorphisms) sum.by_automorphisms[order] += count;
  }
}

}  // namespace bitrade
