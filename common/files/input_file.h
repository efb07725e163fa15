// The file that inspect, convert and draw read. Their errors start with its name. They are
// InvalidArgument if the call is at fault, and have another code if the contents are. Thread-safe.

#ifndef COMMON_FILES_INPUT_FILE_H_
#define COMMON_FILES_INPUT_FILE_H_

#include <cstdint>
#include <functional>
#include <iostream>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "common/formats/format.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade {

struct InputFile {
  // "-" is standard input. A witness, which is a line of the format canonical, stands for itself
  // unless a file has that name.
  std::string path = "-";
  std::optional<Format> format;      // Recognised if it is not given.
  std::ostream* notes = &std::cerr;  // Told of what is skipped.
};

namespace files {

// `message`, after the name of the file.
std::string About(const InputFile& file, absl::string_view message);

void Note(const InputFile& file, absl::string_view message);

// The error of a command that met `cause` in the file; OK if that is.
absl::Status BadContents(const InputFile& file, const absl::Status& cause);

// Takes a bitrade, or the reason why a record is none, and its number from 1. False stops the
// reading.
using BitradeVisitor = std::function<bool(absl::StatusOr<LabelledBitrade>, int64_t number)>;

absl::Status ForEachRecord(const InputFile& file, const BitradeVisitor& visit);

}  // namespace files

}  // namespace bitrade

#endif  // COMMON_FILES_INPUT_FILE_H_
