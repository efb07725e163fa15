// A file, pipe or string, read once through a buffer of bounded size, as bytes or as lines of
// UTF-8. After an error it behaves as at the end, and status() tells why. Not thread-safe.

#ifndef COMMON_FORMATS_TEXT_INPUT_H_
#define COMMON_FORMATS_TEXT_INPUT_H_

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace bitrade::formats {

class Input {
 public:
  // Enough for kMaxCells in every format; graph6 needs half of it.
  static constexpr size_t kMaxLineBytes = size_t{16} << 20;

  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  // The path "-" is standard input. NotFound if the file cannot be opened.
  static absl::StatusOr<Input> Open(const std::string& path);

  explicit Input(File file) : file_(std::move(file)) {}
  explicit Input(std::string contents) : buffer_(std::move(contents)) {}

  // The next `count` bytes, or fewer at the end. They last until the next call of Peek or NextLine.
  absl::string_view Peek(size_t count);
  // Requires that Peek has shown that many.
  void Skip(size_t count);

  // Drops a byte-order mark, and turns UTF-16 or UTF-32 into UTF-8 from here on.
  void DetectEncoding();

  // Takes a line that ends in LF, CRLF or CR. At the end it is false, and `line` is empty.
  bool NextLine(std::string& line);

  // Keeps a remark for the user, such as that a table was skipped, until it is taken.
  void Note(std::string note);
  std::vector<std::string> TakeNotes() { return std::exchange(notes_, {}); }

  // Of the last line taken, from 1.
  int64_t line_number() const { return line_number_; }
  // How many bytes have been taken.
  int64_t offset() const { return offset_; }
  const absl::Status& status() const { return status_; }

 private:
  // False at the end.
  bool Fill();
  void Decode();

  File file_{nullptr, nullptr};
  std::string undecoded_;
  size_t unit_bytes_ = 1;
  bool big_endian_ = false;

  std::string buffer_;
  size_t position_ = 0;
  int64_t offset_ = 0;
  int64_t line_number_ = 0;
  absl::Status status_;
  std::vector<std::string> notes_;
};

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_TEXT_INPUT_H_
