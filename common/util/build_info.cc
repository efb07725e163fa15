#include "common/util/build_info.h"

#include "common/util/revision.h"

namespace bitrade {

std::string BuildName() { return std::string("1.1.0") + kRevisionSuffix; }

}  // namespace bitrade
