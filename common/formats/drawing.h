// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_DRAWING_H_
#define COMMON_FORMATS_DRAWING_H_

#include "common/drawing/svg.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_DRAWING_H_
