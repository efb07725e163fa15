#include "common/files/convert_file.h"

#include "absl/strings/str_cat.h"
#include "common/bitrade/species_form.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::files {
namespace {

absl::Status AppendBitrade(const ConvertOptions& options, const LabelledBitrade& record,
                           std::string& text) {
  if (!options.species) return AppendRecord(options.write, record, text);
  const Bitrade form = ToBitrade(CanonicalSpeciesForm(ToTau(record.bitrade)));
  ASSIGN_OR_RETURN(const LabelledBitrade numbered, Complete({form, {}, {}}, ""));
  return AppendRecord(options.write, numbered, text);
}

}  // namespace

absl::Status Convert(const InputFile& file, const ConvertOptions& options, std::ostream& out) {
  RETURN_IF_ERROR(CheckWriteOptions(options.write));
  // The header waits for a record or for the end, so that a refused file gives no output.
  std::string text(FileHeader(options.write.format));
  absl::Status problem;
  absl::Status first_skipped;
  int64_t skipped = 0;
  int64_t records = 0;
  const auto visit = [&](const absl::StatusOr<LabelledBitrade>& record, int64_t number) {
    records = number;
    if (!record.ok() && options.skip_invalid) {
      first_skipped.Update(record.status());
      ++skipped;
      return true;
    }
    problem = record.status();
    if (!problem.ok()) return false;
    if (const absl::Status refusal = AppendBitrade(options, *record, text); !refusal.ok()) {
      problem = absl::OutOfRangeError(absl::StrCat("bitrade ", number, ": ", refusal.message()));
      return false;
    }
    out << text;
    text.clear();
    return out.good();
  };
  RETURN_IF_ERROR(ForEachRecord(file, visit));
  RETURN_IF_ERROR(BadContents(file, problem));
  out << text;
  if (options.skip_invalid) {
    Note(file, absl::StrCat("skipped ", skipped, " of ", Plural(records, "record"),
                            skipped == 0 ? "" : "; the first: ", first_skipped.message()));
  }
  return absl::OkStatus();
}

}  // namespace bitrade::files
