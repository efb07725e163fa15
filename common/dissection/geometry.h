// Judges a dissection by plane geometry alone, in exact arithmetic. It knows nothing of bitrades
// and shares no step with the generators, so it is their check. Thread-safe.

#ifndef COMMON_DISSECTION_GEOMETRY_H_
#define COMMON_DISSECTION_GEOMETRY_H_

#include "absl/status/status.h"
#include "common/dissection/dissection.h"

namespace bitrade {

// CheckTiling compares every two pieces.
inline constexpr int kMaxPieces = 10'000;

// InvalidArgument, naming the first fault, unless there are from 2 to kMaxPieces pieces and they
// fill the outer triangle without overlap. Pieces are numbered from 1. Safe on any input.
absl::Status CheckTiling(const Dissection& dissection);

// The functions below require a dissection that passes that check.

// How many points are a corner of six pieces.
int CountSixWayPoints(const Dissection& dissection);

// How many lines hold two or more cuts with a gap between them.
int CountBrokenLines(const Dissection& dissection);

// It is separated if it has neither of those.
ClassifiedDissection Classify(const Dissection& dissection);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_GEOMETRY_H_
