// Which bitrades a user asked for. A plain value, stored with a run and sent to its workers.

#ifndef COMMON_SEARCH_FILTER_FILTER_SPEC_H_
#define COMMON_SEARCH_FILTER_FILTER_SPEC_H_

#include <optional>
#include <string>

#include "common/bitrade/shape.h"

namespace bitrade {

// A class matches if it meets every condition, and a species if one of its classes does.
struct FilterSpec {
  bool empty() const { return *this == FilterSpec{}; }

  std::optional<Shape> shape;
  int min_automorphisms = 0;
  bool four_connected = false;
  // A filter compiled into the binary, or "" for none, and the version that its author gave it.
  std::string name;
  int version = 0;

  friend bool operator==(const FilterSpec&, const FilterSpec&) = default;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_FILTER_FILTER_SPEC_H_
