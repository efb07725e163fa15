// What a query's conditions say about the shapes and degrees of its matches. Immutable, and
// thread-safe.
//
// It reads only size, rows, columns, symbols, shape and max_degree, and takes every other property
// as unknown. So every binary finds the same bounds, whatever was compiled into it. A stored run's
// forest depends on them, so reading more would need a new version of the query.

#ifndef COMMON_QUERY_BOUNDS_H_
#define COMMON_QUERY_BOUNDS_H_

#include <memory>

#include "absl/status/statusor.h"
#include "common/bitrade/shape.h"
#include "common/query/query.h"
#include "common/search/pruner.h"

namespace bitrade {

struct Expression;

class QueryBounds {
 public:
  // Fails only if `where` does not parse. Requires a size up to kMaxSize.
  static absl::StatusOr<std::shared_ptr<const QueryBounds>> Of(const Query& query, int max_size);

  // False only if no class of this shape can match. A `max_degree` of 0 stands for any.
  bool MayMatch(const Shape& shape, int max_degree = 0) const;

  // Whether the query selects classes, and MayMatch(shape) says exactly which.
  bool selects_by_shape_alone() const { return selects_by_shape_alone_; }

  // Empty without Query::only_matches.
  const Pruner& pruner() const { return pruner_; }

 private:
  std::shared_ptr<const Expression> condition_;
  bool selects_by_shape_alone_ = false;
  Pruner pruner_;
};

}  // namespace bitrade

#endif  // COMMON_QUERY_BOUNDS_H_
