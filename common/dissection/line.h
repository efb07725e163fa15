// A dissection as one line of text: D, the outer side, a colon, and then x,y,side for each piece,
// with slashes between them. The smallest is D2:0,0,1/0,1,1/1,0,1/1,1,-1. Thread-safe.

#ifndef COMMON_DISSECTION_LINE_H_
#define COMMON_DISSECTION_LINE_H_

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/dissection/dissection.h"

namespace bitrade {

// Without a newline. The line of a canonical form is a witness.
std::string DissectionLine(const Dissection& dissection);

// Whether `text` starts with D, digits and a colon, as no form of a bitrade does.
bool StartsDissectionLine(std::string_view text);

// Allows white space round any number. Checks only the spelling: see CheckTiling.
absl::StatusOr<Dissection> ReadDissectionLine(std::string_view line);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_LINE_H_
