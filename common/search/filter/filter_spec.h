// The name by which filters know a Query. A Filter reads only the conditions that have flags of
// their own.

#ifndef COMMON_SEARCH_FILTER_FILTER_SPEC_H_
#define COMMON_SEARCH_FILTER_FILTER_SPEC_H_

#include "common/query/query.h"

namespace bitrade {

using FilterSpec = Query;

}  // namespace bitrade

#endif  // COMMON_SEARCH_FILTER_FILTER_SPEC_H_
