// The former path of common/search/code/code.h, kept for programs that include it.

#ifndef COMMON_SEARCH_SPECIES_CODE_H_
#define COMMON_SEARCH_SPECIES_CODE_H_

#include "common/search/code/code.h"  // IWYU pragma: export

#endif  // COMMON_SEARCH_SPECIES_CODE_H_
