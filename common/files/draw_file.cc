#include "common/files/draw_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "common/dissection/drawing.h"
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

template <typename Kind>
std::vector<Kind> AllOf(const std::vector<Record>& records) {
  std::vector<Kind> all;
  all.reserve(records.size());
  for (const Record& record : records) all.push_back(std::get<Kind>(record.object));
  return all;
}

// Requires one record or more, all of one kind.
std::string Drawing(const std::vector<Record>& records, const DrawOptions& options) {
  if (records.front().bitrade() != nullptr) {
    const auto bitrades = AllOf<LabelledBitrade>(records);
    return options.as_tikz ? DrawTikz(bitrades, options.parts) : DrawSvg(bitrades, options.parts);
  }
  const auto dissections = AllOf<Dissection>(records);
  if (!options.as_tikz) return DrawDissectionsSvg(dissections);
  std::string tikz = "% Needs \\usepackage{tikz}.\n";
  for (const Dissection& dissection : dissections) {
    absl::StrAppend(&tikz, "\\begin{center}\n", DrawDissectionTikz(dissection),
                    "\n\\end{center}\n");
  }
  return tikz;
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
  ASSIGN_OR_RETURN(Records records, Records::Open(file));
  if (records.are_dissections() && options.parts != FigureParts::kAll) {
    return absl::InvalidArgumentError("--only is for bitrades, not for dissections");
  }
  std::vector<Record> chosen;
  absl::Status problem;
  int64_t count = 0;
  RETURN_IF_ERROR(records.ForEach([&](absl::StatusOr<Record> record) {
    if (++count < index) return true;
    problem = record.status();
    if (problem.ok()) chosen.push_back(*std::move(record));
    return problem.ok() && !index && count <= kMaxDrawn;
  }));
  RETURN_IF_ERROR(BadContents(file, problem));
  if (chosen.size() > kMaxDrawn) {
    return absl::InvalidArgumentError(
        About(file, absl::StrCat("a drawing holds up to ", Plural(kMaxDrawn, records.noun()),
                                 ", and this has more; choose one with --index")));
  }
  if (chosen.empty()) {
    return absl::InvalidArgumentError(About(
        file,
        absl::StrCat("there is no ", records.noun(), " ", index.value_or(1), " to draw; it holds ",
                     Plural(count, file.query.selects() ? "matching record" : "record"))));
  }
  const std::string drawing = Drawing(chosen, options);
  if (to_file) return WriteFile(output, drawing);
  out << drawing;
  return absl::OkStatus();
}

}  // namespace bitrade::files
