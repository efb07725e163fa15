// Says how two results differ. Thread-safe.

#ifndef COORDINATOR_VERIFY_DIFFERENCES_H_
#define COORDINATOR_VERIFY_DIFFERENCES_H_

#include <string>
#include <vector>

#include "common/result/result.h"

namespace bitrade {

// A line for each difference, such as "size 9: 8 classes, but `source` 9". There are none exactly
// when the two are equal.
std::vector<std::string> Differences(const Tally& stored, const Tally& actual,
                                     const std::string& source);
std::vector<std::string> Differences(const Result& stored, const Result& actual,
                                     const std::string& source);

// As in "the row 2x4 of size 10", fit to print.
std::string NameOfRow(const RowKey& key);

}  // namespace bitrade

#endif  // COORDINATOR_VERIFY_DIFFERENCES_H_
