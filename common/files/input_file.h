// The records that inspect, convert and draw read. Their errors start with the file's name. They
// are InvalidArgument if the call is at fault, and have another code if the contents are.

#ifndef COMMON_FILES_INPUT_FILE_H_
#define COMMON_FILES_INPUT_FILE_H_

#include <cstdint>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "common/dissection/dissection.h"
#include "common/formats/format.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/text/input.h"
#include "common/query/question.h"

namespace bitrade {

struct InputFile {
  // "-" is standard input. A witness, which is the canonical line of a bitrade or the line of a
  // dissection, stands for itself unless a file has that name.
  std::string path = "-";
  std::optional<Format> format;  // Recognised if it is not given.

  // Records that do not match are passed over. With Query::dissections, each bitrade is first
  // replaced by those that it gives.
  Query query{};
  Programs programs{};
  std::ostream* notes = &std::cerr;  // Told of what is skipped.
};

namespace files {

// `message`, after the name of the file.
std::string About(const InputFile& file, absl::string_view message);

void Note(const InputFile& file, absl::string_view message);

// The error of a command that met `cause` in the file; OK if that is.
absl::Status BadContents(const InputFile& file, const absl::Status& cause);

struct Record {
  // One of these is null.
  const LabelledBitrade* bitrade() const { return std::get_if<LabelledBitrade>(&object); }
  const Dissection* dissection() const { return std::get_if<Dissection>(&object); }

  std::variant<LabelledBitrade, Dissection> object;  // It has been checked.
  int64_t number = 0;                                // In the file, from 1.
  std::vector<std::optional<std::string>> values{};  // As in Reply.
};

// Not thread-safe.
class Records {
 public:
  // Takes a record, or the reason why it is faulty. False stops the reading.
  using Visitor = std::function<bool(absl::StatusOr<Record>)>;

  // `file` must outlive the result.
  static absl::StatusOr<Records> Open(const InputFile& file);

  bool are_dissections() const { return holds_dissections_ || file_.query.dissections; }
  // "bitrade" or "dissection".
  const char* noun() const { return are_dissections() ? "dissection" : "bitrade"; }

  // May be called once.
  absl::Status ForEach(const Visitor& visit);

 private:
  Records(const InputFile& file, formats::Input input);

  absl::Status ReadBitrades(const Visitor& visit);
  absl::Status ReadDissections(const Visitor& visit);

  const InputFile& file_;
  formats::Input input_;
  bool holds_dissections_ = false;
  std::shared_ptr<const Question> question_;  // Null if nothing is asked.
};

}  // namespace files

}  // namespace bitrade

#endif  // COMMON_FILES_INPUT_FILE_H_
