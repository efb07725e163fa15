// The work of `bitrade convert`. Errors are as input_file.h says. Thread-safe.

#ifndef COMMON_FILES_CONVERT_FILE_H_
#define COMMON_FILES_CONVERT_FILE_H_

#include <optional>
#include <ostream>

#include "absl/status/status.h"
#include "common/dissection/records.h"
#include "common/files/input_file.h"
#include "common/formats/writer.h"

namespace bitrade::files {

struct ConvertOptions {
  // How to write each kind of record, or nothing if the format has no form for it.
  std::optional<WriteOptions> bitrades;
  std::optional<DissectionFormat> dissections{};
  // Passes over faulty records, and notes how many.
  bool skip_invalid = false;
  // Writes the canonical form of each bitrade's species, in its place.
  bool species = false;
};

// Stops at the first record that is faulty or that the format cannot hold.
absl::Status Convert(const InputFile& file, const ConvertOptions& options, std::ostream& out);

}  // namespace bitrade::files

#endif  // COMMON_FILES_CONVERT_FILE_H_
