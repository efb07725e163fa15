// An earlier path of the header below, for programs that include it.

#ifndef COMMON_FORMATS_FILE_ACTIONS_H_
#define COMMON_FORMATS_FILE_ACTIONS_H_

#include "common/files/file_actions.h"  // IWYU pragma: export

#endif  // COMMON_FORMATS_FILE_ACTIONS_H_
