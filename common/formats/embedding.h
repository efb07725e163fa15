// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_EMBEDDING_H_
#define COMMON_FORMATS_EMBEDDING_H_

#include "common/formats/graphs/embedding.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_EMBEDDING_H_
