// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_INPUT_H_
#define COMMON_FORMATS_INPUT_H_

#include "common/formats/text/input.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_INPUT_H_
