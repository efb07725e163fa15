#include "common/files/file_actions.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <functional>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/drawing/svg.h"
#include "common/files/inspection.h"
#include "common/formats/reader.h"
#include "common/formats/writer.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

// A bitrade, or why a record is not one.
using Record = absl::StatusOr<LabelledBitrade>;

std::string About(const InputFile& file, absl::string_view message) {
  return absl::StrCat(file.path == "-" ? "standard input" : file.path, ": ", message);
}

absl::Status BadContents(const InputFile& file, const absl::Status& cause) {
  return cause.ok() ? cause : absl::FailedPreconditionError(About(file, cause.message()));
}

// Passes each record and its number, from 1, to `visit` until that returns false.
absl::Status ForEachRecord(const InputFile& file,
                           const std::function<bool(Record, int64_t)>& visit) {
  const auto reader = Reader::Open(file.path, file.format);
  if (!reader.ok()) return absl::InvalidArgumentError(About(file, reader.status().message()));
  for (int64_t number = 1;; ++number) {
    auto next = (*reader)->Next();
    if (!next.ok() && !absl::IsFailedPrecondition(next.status())) {
      return BadContents(file, next.status());
    }
    if (next.ok() && !*next) return absl::OkStatus();
    if (!visit(next.ok() ? Record(**std::move(next)) : next.status(), number)) {
      return absl::OkStatus();
    }
  }
}

// Standard input may be a file too.
bool WouldReplace(const std::string& output, const InputFile& file) {
  struct stat read{};
  struct stat written{};
  const int result = file.path == "-" ? fstat(STDIN_FILENO, &read) : stat(file.path.c_str(), &read);
  return result == 0 && S_ISREG(read.st_mode) && stat(output.c_str(), &written) == 0 &&
         read.st_dev == written.st_dev && read.st_ino == written.st_ino;
}

absl::Status WriteFile(const std::string& path, const std::string& contents) {
  std::ofstream stream(path, std::ios::binary);
  const bool opened = stream.is_open();
  if (opened) {
    stream << contents;
    stream.close();
  }
  if (stream) return absl::OkStatus();
  return {opened ? absl::StatusCode::kDataLoss : absl::StatusCode::kInvalidArgument,
          absl::StrCat(path, ": cannot be written: ", std::generic_category().message(errno))};
}

}  // namespace

absl::Status InspectFile(const InputFile& file, bool as_json, std::ostream& out) {
  absl::Status first_problem;
  int64_t problems = 0;
  RETURN_IF_ERROR(ForEachRecord(file, [&](const Record& record, int64_t number) {
    if (number > 1 && !as_json) out << '\n';
    if (record.ok()) {
      out << (as_json ? ToJson : ToTable)(Inspect(*record));
    } else {
      out << (as_json ? ProblemJson : ProblemTable)(std::string(record.status().message()));
      first_problem.Update(record.status());
      ++problems;
    }
    return out.good();
  }));
  if (problems <= 1) return BadContents(file, first_problem);
  return absl::FailedPreconditionError(About(
      file,
      absl::StrCat(problems, " records are not bitrades; the first: ", first_problem.message())));
}

absl::Status ConvertFile(const InputFile& file, Format format, std::ostream& out) {
  // The header waits for a record or for the end, so that a refused file gives no output.
  std::string text(FileHeader(format));
  absl::Status problem;
  RETURN_IF_ERROR(ForEachRecord(file, [&](const Record& record, int64_t number) {
    problem = record.status();
    if (!problem.ok()) return false;
    if (const absl::Status refusal = AppendRecord(format, *record, text); !refusal.ok()) {
      problem = absl::OutOfRangeError(absl::StrCat("bitrade ", number, ": ", refusal.message()));
      return false;
    }
    out << text;
    text.clear();
    return out.good();
  }));
  if (problem.ok()) out << text;
  return BadContents(file, problem);
}

absl::Status DrawFile(const InputFile& file, std::optional<int64_t> index,
                      const std::string& output, std::ostream& out) {
  const bool to_file = !output.empty() && output != "-";
  if (to_file && WouldReplace(output, file)) {
    return absl::InvalidArgumentError(
        About(file, "the drawing would replace it; choose another --output"));
  }
  std::vector<LabelledBitrade> records;
  absl::Status problem;
  int64_t count = 0;
  RETURN_IF_ERROR(ForEachRecord(file, [&](Record record, int64_t number) {
    count = number;
    if (index && number != *index) return true;
    problem = record.status();
    if (problem.ok()) records.push_back(*std::move(record));
    return problem.ok() && !index && number <= kMaxDrawnBitrades;
  }));
  RETURN_IF_ERROR(BadContents(file, problem));
  if (records.size() > kMaxDrawnBitrades) {
    return absl::InvalidArgumentError(
        About(file, absl::StrCat("a drawing holds up to ", kMaxDrawnBitrades,
                                 " bitrades, and this has more; choose one with --index")));
  }
  if (records.empty()) {
    return absl::InvalidArgumentError(
        About(file, absl::StrCat("there is no bitrade ", index.value_or(1), " to draw; it holds ",
                                 Plural(count, "record"))));
  }
  const std::string svg = DrawSvg(records);
  if (to_file) return WriteFile(output, svg);
  out << svg;
  return absl::OkStatus();
}

}  // namespace bitrade
