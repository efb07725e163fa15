// The search of Drápal, Hämäläinen and Rosendorf (arXiv:0907.1376, Algorithm 2), whose nodes are
// classes. It shares no search logic with the species engine, so each checks the other.
// Thread-safe.
//
// The roots are the bicyclic bitrades. The children of X are its slide expansions whose canonical
// parent it is, and those inverses of them that have no parent of their own. So every child is one
// size larger than X. A species is counted, and visited, at the least of its classes.

#ifndef COMMON_SEARCH_PAPER_PAPER_SEARCH_H_
#define COMMON_SEARCH_PAPER_PAPER_SEARCH_H_

#include <memory>

#include "common/search/pruner.h"
#include "common/search/search.h"

namespace bitrade::paper {

// Rule 1 of this engine. Requires a size from kMinSize to kMaxSize.
std::unique_ptr<Search> MakeSearch(int max_size, const Pruner& pruner = {});

}  // namespace bitrade::paper

#endif  // COMMON_SEARCH_PAPER_PAPER_SEARCH_H_
