#include "common/files/convert_file.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/bitrade/species_form.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::files {
namespace {

absl::Status CheckFormat(const ConvertOptions& options, const Records& records) {
  if (!records.are_dissections()) {
    if (options.bitrades) return CheckWriteOptions(*options.bitrades);
    return absl::InvalidArgumentError(
        "that format is for dissections; add --dissections, or use draw --format tikz for a "
        "picture");
  }
  if (!options.dissections) {
    return absl::InvalidArgumentError(
        absl::StrCat("dissections are written as ", absl::StrJoin(DissectionFormatNames(), ", ")));
  }
  if (!options.species && !(options.bitrades && options.bitrades->dual)) return absl::OkStatus();
  return absl::InvalidArgumentError("--species and --dual are for bitrades, not for dissections");
}

// Requires options that CheckFormat accepts.
absl::Status Append(const ConvertOptions& options, const Record& record, std::string& text) {
  if (const Dissection* dissection = record.dissection()) {
    AppendDissection(*dissection, options.dissections.value_or(DissectionFormat::kLine), text);
    return absl::OkStatus();
  }
  const LabelledBitrade& given = *record.bitrade();
  const WriteOptions write = options.bitrades.value_or(WriteOptions{});
  if (!options.species) return AppendRecord(write, given, text);
  const Bitrade form = ToBitrade(CanonicalSpeciesForm(ToTau(given.bitrade)));
  ASSIGN_OR_RETURN(const LabelledBitrade numbered, Complete({form, {}, {}}, ""));
  return AppendRecord(write, numbered, text);
}

}  // namespace

absl::Status Convert(const InputFile& file, const ConvertOptions& options, std::ostream& out) {
  ASSIGN_OR_RETURN(Records records, Records::Open(file));
  RETURN_IF_ERROR(CheckFormat(options, records));
  // The header waits for a record or for the end, so that a refused file gives no output.
  std::string text(options.bitrades ? FileHeader(options.bitrades->format) : "");
  absl::Status problem;
  absl::Status first_skipped;
  int64_t skipped = 0;
  const auto visit = [&](const absl::StatusOr<Record>& record) {
    if (!record.ok() && options.skip_invalid) {
      first_skipped.Update(record.status());
      ++skipped;
      return true;
    }
    problem = record.status();
    if (!problem.ok()) return false;
    if (const absl::Status refusal = Append(options, *record, text); !refusal.ok()) {
      problem =
          absl::OutOfRangeError(absl::StrCat("bitrade ", record->number, ": ", refusal.message()));
      return false;
    }
    out << text;
    text.clear();
    return out.good();
  };
  RETURN_IF_ERROR(records.ForEach(visit));
  RETURN_IF_ERROR(BadContents(file, problem));
  out << text;
  if (options.skip_invalid) {
    Note(file, absl::StrCat("skipped ", Plural(skipped, "faulty record"),
                            skipped == 0 ? "" : "; the first: ", first_skipped.message()));
  }
  return absl::OkStatus();
}

}  // namespace bitrade::files
