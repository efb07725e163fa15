// Reads and writes files of dissections, which docs/dissections.md describes. A record is a line as
// in line.h, or a JSON object. Safe on any bytes, and thread-safe.

#ifndef COMMON_DISSECTION_RECORDS_H_
#define COMMON_DISSECTION_RECORDS_H_

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "common/dissection/dissection.h"

namespace bitrade {

enum class DissectionFormat {
  kLine,       // As it is given.
  kCanonical,  // The line of its canonical form.
  kJsonl,
  kTikz,  // A tikzpicture for each.
};

std::vector<std::string> DissectionFormatNames();

// InvalidArgument, listing the names, if `name` is none of them.
absl::StatusOr<DissectionFormat> ParseDissectionFormat(std::string_view name);

// Appends one record and its newline. A file is just its records. Requires a true dissection.
void AppendDissection(const Dissection& dissection, DissectionFormat format, std::string& out);

// Whether a file that starts like this holds dissections. A few thousand bytes are enough.
bool StartsDissections(std::string_view start);

// Takes the lines of the next record from `next_line`, which is false at the end; then there is
// nothing. It skips blank lines and those that start with #. Checks only the spelling: see
// CheckTiling. After an error, reading can go on.
absl::StatusOr<std::optional<Dissection>> NextDissection(
    const std::function<bool(std::string&)>& next_line);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_RECORDS_H_
