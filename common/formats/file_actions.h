// The earlier calls for what common/files does, for programs that use them. Thread-safe.

#ifndef COMMON_FORMATS_FILE_ACTIONS_H_
#define COMMON_FORMATS_FILE_ACTIONS_H_

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>

#include "absl/status/status.h"
#include "common/files/convert_file.h"
#include "common/files/draw_file.h"
#include "common/files/inspect_file.h"
#include "common/formats/format.h"

namespace bitrade {

inline constexpr int kMaxDrawnBitrades = files::kMaxDrawn;

inline absl::Status InspectFile(const InputFile& file, bool as_json, std::ostream& out) {
  return files::Inspect(file, as_json, out);
}

inline absl::Status ConvertFile(const InputFile& file, Format format, std::ostream& out) {
  return files::Convert(file, {.bitrades = WriteOptions{format}}, out);
}

inline absl::Status DrawFile(const InputFile& file, std::optional<int64_t> index,
                             const std::string& output, std::ostream& out) {
  return files::Draw(file, {.index = index, .output = output}, out);
}

}  // namespace bitrade

#endif  // COMMON_FORMATS_FILE_ACTIONS_H_
