// What `bitrade inspect` says of a dissection: each property, and why it is not separated if it is
// not. Thread-safe.

#ifndef COMMON_DISSECTION_REPORT_H_
#define COMMON_DISSECTION_REPORT_H_

#include <string>

#include "common/dissection/dissection.h"

namespace bitrade {

// A line for each fact, and one line of JSON. Each requires a dissection that passes CheckTiling.
std::string DissectionReportTable(const Dissection& dissection);
std::string DissectionReportJson(const Dissection& dissection);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_REPORT_H_
