// Embeds the first half of a bitrade in a group: keeps its rows distinct, and its columns, and its
// symbols. Every embedding in an abelian group passes through the canonical group. Thread-safe.
//
// Each function takes a canonical group with its images, as invariant factors.

#ifndef COMMON_GROUP_EMBEDDING_H_
#define COMMON_GROUP_EMBEDDING_H_

#include <gmpxx.h>

#include <cstdint>
#include <optional>

#include "common/group/abelian_group.h"

namespace bitrade::group {

// Whether the half embeds in its canonical group, as a spherical one always does.
bool IsEmbedding(const AbelianGroup<mpz_class>& group);

// An embedding in the smallest cyclic group that has one. Its order is 0 if none does.
CyclicFactor<int64_t> LeastCyclicEmbedding(const AbelianGroup<int64_t>& group);

// The same at any size, where it may mean factoring a number of a thousand digits, or trying 2¹⁰⁰⁰
// maps. So this gives nothing if about a second's work does not settle it.
std::optional<CyclicFactor<mpz_class>> LeastCyclicEmbedding(const AbelianGroup<mpz_class>& group);

}  // namespace bitrade::group

#endif  // COMMON_GROUP_EMBEDDING_H_
