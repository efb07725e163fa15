// The work of `bitrade inspect`. Errors are as input_file.h says. Thread-safe.

#ifndef COMMON_FILES_INSPECT_FILE_H_
#define COMMON_FILES_INSPECT_FILE_H_

#include <ostream>

#include "absl/status/status.h"
#include "common/files/input_file.h"

namespace bitrade::files {

struct InspectOptions {
  bool as_json = false;
};

// Reports on every record, and then fails if any was not a bitrade.
absl::Status Inspect(const InputFile& file, const InspectOptions& options, std::ostream& out);

}  // namespace bitrade::files

#endif  // COMMON_FILES_INSPECT_FILE_H_
