// The status page, which needs nothing but page.css and page.js from beside it. Thread-safe.

#ifndef COORDINATOR_WEB_PAGE_H_
#define COORDINATOR_WEB_PAGE_H_

#include <string>

#include "proto/bitrade.pb.h"

namespace bitrade {

std::string RenderPage(const v1::RunStatus& status);

}  // namespace bitrade

#endif  // COORDINATOR_WEB_PAGE_H_
