// Which bitrade a dissection is credited to, so that it is met exactly once. Thread-safe.
//
// The rows, columns and symbols of a bitrade are the straight cuts of its dissection. Where six
// pieces meet, one cut runs on through and the other two are broken there. Any of the three could,
// so a dissection with k such points has 3^k sources. It is credited to the one in which the same
// direction runs through all k, and that direction leads.
//
// The weight of a direction is the sum of the pieces' offsets in it. The heaviest direction leads.
// Among equally heavy ones, that with the least LeastImage does. Directions that are still tied are
// exchanged by a symmetry of the dissection, so they name the same source.
//
// Stored runs depend on this rule: another would move counts from job to job.

#ifndef COMMON_DISSECTION_SOURCE_RULE_H_
#define COMMON_DISSECTION_SOURCE_RULE_H_

#include "common/dissection/dissection.h"

namespace bitrade::dissection {

// Requires that size times side fits in 63 bits.
bool Leads(const Dissection& dissection, int direction);

}  // namespace bitrade::dissection

#endif  // COMMON_DISSECTION_SOURCE_RULE_H_
