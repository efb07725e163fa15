// The former path of common/search/code/orbits.h, kept for programs that include it.

#ifndef COMMON_SEARCH_SPECIES_FLAGS_H_
#define COMMON_SEARCH_SPECIES_FLAGS_H_

#include "common/search/code/orbits.h"  // IWYU pragma: export

#endif  // COMMON_SEARCH_SPECIES_FLAGS_H_
