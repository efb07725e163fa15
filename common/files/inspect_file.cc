#include "common/files/inspect_file.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/dissection/report.h"
#include "common/files/file_histogram.h"
#include "common/files/inspection.h"
#include "common/util/status_macros.h"

namespace bitrade::files {
namespace {

std::string Report(const absl::StatusOr<Record>& record, bool as_json) {
  if (!record.ok()) {
    return (as_json ? ProblemJson : ProblemTable)(std::string(record.status().message()));
  }
  if (const Dissection* dissection = record->dissection()) {
    return (as_json ? DissectionReportJson : DissectionReportTable)(*dissection);
  }
  return (as_json ? ToJson : ToTable)(InspectFully(*record->bitrade()));
}

}  // namespace

absl::Status Inspect(const InputFile& file, bool as_json, std::ostream& out) {
  ASSIGN_OR_RETURN(Records records, Records::Open(file));
  const std::vector<std::string>& properties = file.query.count_by;
  FileHistogram histogram(properties, records.are_dissections());
  absl::Status first_problem;
  int64_t problems = 0;
  const char* gap = "";
  RETURN_IF_ERROR(records.ForEach([&](const absl::StatusOr<Record>& record) {
    first_problem.Update(record.status());
    problems += record.ok() ? 0 : 1;
    if (properties.empty()) {
      out << std::exchange(gap, as_json ? "" : "\n") << Report(record, as_json);
    } else if (record.ok()) {
      histogram.Add(*record);
    }
    return out.good();
  }));
  if (!properties.empty()) out << (as_json ? histogram.ToJson() : histogram.ToTable());
  if (problems <= 1) return BadContents(file, first_problem);
  return absl::FailedPreconditionError(
      About(file, absl::StrCat(problems, " records are not ", records.noun(),
                               "s; the first: ", first_problem.message())));
}

}  // namespace bitrade::files
