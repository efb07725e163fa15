// The work of `bitrade inspect`. Errors are as input_file.h says. Thread-safe.

#ifndef COMMON_FILES_INSPECT_FILE_H_
#define COMMON_FILES_INSPECT_FILE_H_

#include <ostream>

#include "absl/status/status.h"
#include "common/files/input_file.h"

namespace bitrade::files {

// Reports on every record, or counts them if the query says by what. Then it fails if any was
// faulty.
absl::Status Inspect(const InputFile& file, bool as_json, std::ostream& out);

}  // namespace bitrade::files

#endif  // COMMON_FILES_INSPECT_FILE_H_
