// Passes between the τ representation and a Triangulation, and from a species to its classes.
// Thread-safe.

#ifndef COMMON_BITRADE_SPECIES_H_
#define COMMON_BITRADE_SPECIES_H_

#include <vector>

#include "common/bitrade/shape.h"
#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"

namespace bitrade {

// Six conjugates, each with its inverse. Some of the twelve may be the same class.
inline constexpr int kMaxClassesInSpecies = 12;

// Point p is triangle 2p.
Tau ToTau(const Triangulation& graph);

// Triangle 2p is point p, and triangle 2p + 1 is in the same cell. The vertices are the rows, then
// the columns, then the symbols. Requires a spherical bitrade of size at most kMaxSize.
Triangulation ToTriangulation(const Tau& tau);

Shape ShapeOf(const Triangulation& graph);

// As for a Tau. Vertices keep their numbers.
Triangulation Conjugate(const Triangulation& graph, const Roles& roles);
Triangulation Inverse(const Triangulation& graph);

// One bitrade from each class in the species of `graph`, starting with `graph`. If the number of
// classes is known, pass it: when it is twelve, as it nearly always is, nothing need be compared.
std::vector<Triangulation> ClassesOfSpecies(const Triangulation& graph, int known_count = 0);

}  // namespace bitrade

#endif  // COMMON_BITRADE_SPECIES_H_
