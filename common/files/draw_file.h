// The work of `bitrade draw`. Errors are as input_file.h says. Thread-safe.

#ifndef COMMON_FILES_DRAW_FILE_H_
#define COMMON_FILES_DRAW_FILE_H_

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>

#include "absl/status/status.h"
#include "common/drawing/figure.h"
#include "common/files/input_file.h"

namespace bitrade::files {

inline constexpr int kMaxDrawn = 200;

struct DrawOptions {
  std::optional<int64_t> index;  // Of the one to draw, from 1, among those that match.
  std::string output;            // A file to write in place of `out`, unless it is empty or "-".
  bool as_tikz = false;
  FigureParts parts = FigureParts::kAll;
};

// Writes nothing unless all that is asked for can be drawn.
absl::Status Draw(const InputFile& file, const DrawOptions& options, std::ostream& out);

}  // namespace bitrade::files

#endif  // COMMON_FILES_DRAW_FILE_H_
