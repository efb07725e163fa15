// All that the properties can say of a user's bitrade, for `bitrade inspect`. Thread-safe.

#ifndef COMMON_QUERY_DESCRIPTION_H_
#define COMMON_QUERY_DESCRIPTION_H_

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/query/value.h"

namespace bitrade {

// A one-to-one map of the rows into a group, and of the columns, and of the symbols, under which
// row + column = symbol at every entry of the first half.
struct GroupEmbedding {
  std::string group;  // As in "7" or "2x4".
  // By colour, then by label: the element, as in "3" or "(1,3)".
  std::array<std::map<int, std::string>, 3> elements;
};

struct Description {
  // Each property that applies and whose value is known, by name.
  std::vector<std::pair<std::string, Value>> values;
  // In the least cyclic group if one is known, and otherwise in the canonical group. Nothing if the
  // half embeds in no abelian group, or the bitrade is not connected.
  std::optional<GroupEmbedding> embedding;
};

// Requires that FindViolation finds nothing.
Description Describe(const Bitrade& bitrade);

}  // namespace bitrade

#endif  // COMMON_QUERY_DESCRIPTION_H_
