// Tells a file's format from its first bytes. Thread-safe.

#ifndef COMMON_FORMATS_RECOGNITION_H_
#define COMMON_FORMATS_RECOGNITION_H_

#include <optional>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "common/formats/format.h"

namespace bitrade::formats {

// Nothing if `head` may be text, and an error that says what to do if it is an archive or the like.
absl::StatusOr<std::optional<Format>> RecogniseBinary(absl::string_view head);

// `head` is UTF-8. Text that is in no other format is taken for a grid. The error
// is for a format that we know and do not read.
absl::StatusOr<Format> RecogniseText(absl::string_view head);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_RECOGNITION_H_
