// A node of the paper engine: τ1 and then τ2 of the canonical form, one byte for each image. Stored
// runs hold these bytes, so they can never change. Thread-safe.

#ifndef COMMON_SEARCH_PAPER_NODE_H_
#define COMMON_SEARCH_PAPER_NODE_H_

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/search/search.h"

namespace bitrade::paper {

// Requires a spherical bitrade of size at most kMaxSize.
Node Encode(const Tau& tau);

// InvalidArgument unless Encode gives `node` for a bitrade of size at most `max_size`.
absl::StatusOr<Tau> Decode(const Node& node, int max_size);

}  // namespace bitrade::paper

#endif  // COMMON_SEARCH_PAPER_NODE_H_
