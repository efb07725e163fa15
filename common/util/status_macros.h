// Passes errors up. For .cc files only, since macros have no namespace.

#ifndef COMMON_UTIL_STATUS_MACROS_H_
#define COMMON_UTIL_STATUS_MACROS_H_

#include <utility>

#include "absl/status/status.h"

#define RETURN_IF_ERROR(expression)                                         \
  do {                                                                      \
    if (absl::Status failure = (expression); !failure.ok()) return failure; \
  } while (false)

// `target` may declare a variable. Expands to several statements, so it needs braces round it.
#define ASSIGN_OR_RETURN(target, expression) \
  BITRADE_ASSIGN_OR_RETURN(BITRADE_JOIN(status_or_, __LINE__), target, expression)

#define BITRADE_ASSIGN_OR_RETURN(holder, target, expression) \
  auto holder = (expression);                                \
  if (!(holder).ok()) return std::move(holder).status();     \
  target = *std::move(holder)
#define BITRADE_JOIN(left, right) BITRADE_JOIN_EXPANDED(left, right)
#define BITRADE_JOIN_EXPANDED(left, right) left##right

#endif  // COMMON_UTIL_STATUS_MACROS_H_
