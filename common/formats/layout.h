// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_LAYOUT_H_
#define COMMON_FORMATS_LAYOUT_H_

#include "common/drawing/layout.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_LAYOUT_H_
