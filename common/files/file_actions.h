// Inspects, converts and draws the bitrades of a file. Errors start with the file's name. They are
// InvalidArgument if the call is at fault, and have another code if the contents are. Thread-safe.

#ifndef COMMON_FILES_FILE_ACTIONS_H_
#define COMMON_FILES_FILE_ACTIONS_H_

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>

#include "absl/status/status.h"
#include "common/formats/format.h"

namespace bitrade {

struct InputFile {
  std::string path = "-";        // That is standard input.
  std::optional<Format> format;  // Recognised if it is not given.
};

// Reports on every record, and then fails if any was not a bitrade.
absl::Status InspectFile(const InputFile& file, bool as_json, std::ostream& out);

// Stops at the first record that is not a bitrade or that `format` cannot hold.
absl::Status ConvertFile(const InputFile& file, Format format, std::ostream& out);

inline constexpr int kMaxDrawnBitrades = 200;

// Draws the record at `index`, from 1, or else all of them, to the file `output`, or to `out` if
// that is empty or "-". It writes nothing unless they can be drawn.
absl::Status DrawFile(const InputFile& file, std::optional<int64_t> index,
                      const std::string& output, std::ostream& out);

}  // namespace bitrade

#endif  // COMMON_FILES_FILE_ACTIONS_H_
