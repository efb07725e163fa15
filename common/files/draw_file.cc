#include "common/files/draw_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/drawing/svg.h"
#include "common/drawing/tikz.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::files {
namespace {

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

absl::Status Draw(const InputFile& file, const DrawOptions& options, std::ostream& out) {
  const std::optional<int64_t> index = options.index;
  const std::string& output = options.output;
  const bool to_file = !output.empty() && output != "-";
  if (to_file && WouldReplace(output, file)) {
    return absl::InvalidArgumentError(
        About(file, "the drawing would replace it; choose another --output"));
  }
  std::vector<LabelledBitrade> records;
  absl::Status problem;
  int64_t count = 0;
  RETURN_IF_ERROR(ForEachRecord(file, [&](absl::StatusOr<LabelledBitrade> record, int64_t number) {
    count = number;
    if (index && number != *index) return true;
    problem = record.status();
    if (problem.ok()) records.push_back(*std::move(record));
    return problem.ok() && !index && number <= kMaxDrawn;
  }));
  RETURN_IF_ERROR(BadContents(file, problem));
  if (records.size() > kMaxDrawn) {
    return absl::InvalidArgumentError(
        About(file, absl::StrCat("a drawing holds up to ", kMaxDrawn,
                                 " bitrades, and this has more; choose one with --index")));
  }
  if (records.empty()) {
    return absl::InvalidArgumentError(
        About(file, absl::StrCat("there is no bitrade ", index.value_or(1), " to draw; it holds ",
                                 Plural(count, "record"))));
  }
  const std::string drawing =
      options.as_tikz ? DrawTikz(records, options.parts) : DrawSvg(records, options.parts);
  if (to_file) return WriteFile(output, drawing);
  out << drawing;
  return absl::OkStatus();
}

}  // namespace bitrade::files
