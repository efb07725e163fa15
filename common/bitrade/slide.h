// Slide expansion, which adds a point to a bitrade; slide contraction, which undoes it; and the
// canonical parent. Both moves keep (T1)-(T4) and the genus. Thread-safe.
//
// With j the direction of the slide, k = j + 1 and l = j + 2, expansion at x adds a point u:
//   τj: (a, x, w, b, ...) becomes (a, u, b, ...) and (x, w)
//   τk: (..., x, z, ...)  becomes (..., x, u, z, ...)
//   τl: (..., y, w, ...)  becomes (..., y, u, w, ...)

#ifndef COMMON_BITRADE_SLIDE_H_
#define COMMON_BITRADE_SLIDE_H_

#include <optional>

#include "common/bitrade/tau.h"

namespace bitrade {

// Whether the j-cycle through x has three points or more, and the k-cycle through x misses the
// l-cycle through w. `slide` names j and x.
bool CanExpand(Slide slide, const Tau& tau);

// Takes constant time. The new point u has the highest number. Requires CanExpand.
void Expand(Slide slide, Tau& tau);

// Whether (x, w) is a cycle of τj, and taking u out leaves a bitrade. `slide` names j and u.
bool CanContract(Slide slide, const Tau& tau);

// Takes u out; each later point moves down by one. Requires CanContract.
void Contract(Slide slide, Tau& tau);

// Whether any contraction is valid: in one direction, or in any.
bool HasContraction(int direction, const Tau& tau);
bool HasParent(const Tau& tau);

// The point u with the greatest label at which a contraction in `direction` is valid, if any.
std::optional<int> GreatestContraction(int direction, const Tau& tau, const Permutation& labels);

// The valid contraction (j, u) with the greatest (j, labels[u]), if there is any.
std::optional<Slide> GreatestContraction(const Tau& tau, const Permutation& labels);

// What the greatest contraction of the canonical form leaves, in the labels of `tau`. Nothing if no
// contraction is valid. τ-isomorphic bitrades have τ-isomorphic parents.
std::optional<Tau> CanonicalParent(const Tau& tau);

}  // namespace bitrade

#endif  // COMMON_BITRADE_SLIDE_H_
