// Reads bitrades one at a time, in any format, in memory that does not grow with their number. Safe
// on any bytes. A reader is for one thread at a time.

#ifndef COMMON_FORMATS_READER_H_
#define COMMON_FORMATS_READER_H_

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "common/formats/format.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/text/input.h"

namespace bitrade {

class Reader {
 public:
  // The path "-" is standard input. Without `format` the reader recognises it. NotFound if the file
  // cannot be opened.
  static absl::StatusOr<std::unique_ptr<Reader>> Open(const std::string& path,
                                                      std::optional<Format> format = std::nullopt);
  static std::unique_ptr<Reader> FromString(std::string contents,
                                            std::optional<Format> format = std::nullopt);
  // Requires that nothing has been taken from `input`; it may have been peeked at.
  static std::unique_ptr<Reader> FromInput(formats::Input input, std::optional<Format> format);

  virtual ~Reader() = default;

  // The next bitrade, or nothing at the end. Errors name the line or byte, and the cell. After
  // FailedPrecondition, which is a record that is not a bitrade, reading can go on; any other error
  // is final, and is repeated. Input without a record is an error, unless it is exactly what a
  // writer gives for none and its format is known.
  virtual absl::StatusOr<std::optional<LabelledBitrade>> Next() = 0;

  virtual Format format() const = 0;

  // What the user should know of the text read since the last call, such as a skipped table.
  virtual std::vector<std::string> TakeNotes() { return {}; }
};

}  // namespace bitrade

#endif  // COMMON_FORMATS_READER_H_
