#include "common/files/input_file.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/reader.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::files {
namespace {

bool IsWitness(const InputFile& file) {
  return formats::LooksLikeCanonical(absl::StripAsciiWhitespace(file.path));
}

absl::StatusOr<formats::Input> Open(const InputFile& file) {
  absl::StatusOr<formats::Input> input = formats::Input::Open(file.path);
  if (input.ok()) return input;
  if (IsWitness(file)) return formats::Input(file.path);
  return absl::InvalidArgumentError(About(file, input.status().message()));
}

}  // namespace

std::string About(const InputFile& file, absl::string_view message) {
  if (file.path == "-") return absl::StrCat("standard input: ", message);
  return absl::StrCat(IsWitness(file) ? formats::Excerpt(file.path) : file.path, ": ", message);
}

void Note(const InputFile& file, absl::string_view message) {
  *file.notes << "bitrade: " << Printable(About(file, message)) << '\n';
}

absl::Status BadContents(const InputFile& file, const absl::Status& cause) {
  return cause.ok() ? cause : absl::FailedPreconditionError(About(file, cause.message()));
}

absl::Status ForEachRecord(const InputFile& file, const BitradeVisitor& visit) {
  ASSIGN_OR_RETURN(formats::Input input, Open(file));
  const std::unique_ptr<Reader> reader = Reader::FromInput(std::move(input), file.format);
  for (int64_t number = 1;; ++number) {
    auto next = reader->Next();
    if (!next.ok() && !absl::IsFailedPrecondition(next.status())) {
      return BadContents(file, next.status());
    }
    for (const std::string& note : reader->TakeNotes()) Note(file, note);
    if (next.ok() && !*next) return absl::OkStatus();
    if (!(next.ok() ? visit(**std::move(next), number) : visit(next.status(), number))) {
      return absl::OkStatus();
    }
  }
}

}  // namespace bitrade::files
