// The canonical form of a species as a few bytes: a node of the species engine, and the form in
// which a run keeps its matches. Thread-safe.

#ifndef COMMON_SEARCH_CODE_CODE_H_
#define COMMON_SEARCH_CODE_CODE_H_

#include <string>

#include "absl/status/statusor.h"
#include "common/bitrade/triangulation.h"
#include "common/search/tally.h"

namespace bitrade::species {

// Equal exactly for equal species. Requires a spherical bitrade.
std::string Encode(const Triangulation& graph);

// One class of the species. InvalidArgument for any bytes that Encode cannot give.
absl::StatusOr<Triangulation> Decode(const std::string& code);

// Decode(Encode(graph)) in half the time, since it need not check the code.
Triangulation Representative(const Triangulation& graph);

// Requires a spherical bitrade.
SpeciesSummary Summarize(const Triangulation& graph);

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_CODE_CODE_H_
