// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_INSPECTION_H_
#define COMMON_FORMATS_INSPECTION_H_

#include "common/files/inspection.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_INSPECTION_H_
