// The former path of common/search/code/moves.h, kept for programs that include it.

#ifndef COMMON_SEARCH_SPECIES_MOVES_H_
#define COMMON_SEARCH_SPECIES_MOVES_H_

#include "common/search/code/moves.h"  // IWYU pragma: export

#endif  // COMMON_SEARCH_SPECIES_MOVES_H_
