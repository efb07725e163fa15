// What `bitrade inspect` says of a dissection, all of it found by geometry.h. Thread-safe.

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
