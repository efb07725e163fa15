// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_CODECS_H_
#define COMMON_FORMATS_CODECS_H_

#include "common/formats/codecs/codecs.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_CODECS_H_
