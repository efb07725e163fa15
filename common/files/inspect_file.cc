#include "common/files/inspect_file.h"

#include "absl/strings/str_cat.h"
#include "common/files/inspection.h"
#include "common/util/status_macros.h"

namespace bitrade::files {

absl::Status Inspect(const InputFile& file, const InspectOptions& options, std::ostream& out) {
  const bool as_json = options.as_json;
  absl::Status first_problem;
  int64_t problems = 0;
  RETURN_IF_ERROR(
      ForEachRecord(file, [&](const absl::StatusOr<LabelledBitrade>& record, int64_t number) {
        if (number > 1 && !as_json) out << '\n';
        if (record.ok()) {
          out << (as_json ? ToJson : ToTable)(bitrade::Inspect(*record));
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

}  // namespace bitrade::files
