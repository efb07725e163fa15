// An earlier path of the header below, for programs that include it.

#ifndef COMMON_BITRADE_SAMPLES_H_
#define COMMON_BITRADE_SAMPLES_H_

#include "tests/support/bitrades/samples.h"  // IWYU pragma: export

#endif  // COMMON_BITRADE_SAMPLES_H_
