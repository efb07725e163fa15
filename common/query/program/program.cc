#include "common/query/program/program.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/query/program/digest.h"
#include "common/query/program/subprocess.h"
#include "common/result/histogram.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::query {
namespace {

constexpr size_t kMostLines = 16384;
constexpr size_t kShownInputBytes = 1200;

// On one line, and valid UTF-8 whatever the bytes.
std::string Shown(std::string_view text) {
  const std::string line =
      absl::StrReplaceAll(absl::StripAsciiWhitespace(std::string(text)), {{"\n", " | "}});
  std::string valid;
  for (absl::string_view rest = line; !rest.empty();) {
    const char32_t code_point = TakeCodePoint(rest);
    AppendCodePoint(code_point == kNotUtf8 ? U'\ufffd' : code_point, valid);
  }
  return Printable(valid);
}

// Cuts a program's output into values, and notes the first fault in it.
struct ValueReader {
  bool Take(std::string_view piece) {
    for (const char c : piece) {
      if (c == '\n') {
        EndLine();
      } else if (line.size() == 2 * kMaxValueBytes) {
        EndLine();  // Which finds it too long, or else leaves a line too many.
        if (fault.empty()) fault = "printed too long a line";
      } else {
        line += c;
      }
      if (!fault.empty()) return false;
    }
    return true;
  }

  void EndLine() {
    std::string value(absl::StripAsciiWhitespace(line));
    line.clear();
    if (value.size() > kMaxValueBytes) {
      fault = absl::StrCat("printed a value of more than ", kMaxValueBytes, " bytes");
    } else if (!IsUtf8(value) || Printable(value) != value) {
      fault = absl::StrCat("printed '", Shown(value),
                           "', which is not UTF-8 or holds a control character");
    } else if (values.size() == expected) {
      fault = absl::StrCat("printed more lines than the ", expected,
                           " that it was given (the next was '", value, "')");
    } else {
      values.push_back(std::move(value));
    }
  }

  size_t expected = 0;
  std::vector<std::string> values{};
  std::string line{};
  std::string fault{};
};

}  // namespace

struct Program::Attempt {
  std::vector<std::string> values;
  std::string fault;  // Empty if all is well.
  std::string errors{};
  bool worth_repeating = false;
};

Program::Program(Spec spec) : spec_(std::move(spec)), files_(FilesNamedIn(spec_.command)) {}

absl::StatusOr<std::unique_ptr<Program>> Program::Make(Spec spec) {
  if (absl::StripAsciiWhitespace(spec.command).empty()) {
    return absl::InvalidArgumentError("the property '" + spec.name + "' has an empty command");
  }
  std::unique_ptr<Program> program(new Program(std::move(spec)));
  ASSIGN_OR_RETURN(program->digest_, program->CurrentDigest());
  return program;
}

absl::StatusOr<std::string> Program::CurrentDigest() const {
  return Digest(spec_.format + "\n" + spec_.command, files_);
}

size_t Program::batch_size() const {
  const std::scoped_lock lock(mutex_);
  return batch_size_;
}

void Program::Pace(size_t lines, double seconds) const {
  const std::scoped_lock lock(mutex_);
  least_seconds_ = std::min(least_seconds_.value_or(seconds), seconds);
  // Both leave out the time that it takes to start, which for Sage is seconds.
  const double working = seconds - *least_seconds_;
  const double aim = std::clamp(8 * *least_seconds_, 0.5, 15.0);
  // One line cannot tell a slow start from slow work, so the first step is a short one.
  const double most_growth = lines == 1 ? 4 : 64;
  const double growth = working * most_growth < aim ? most_growth : aim / working;
  const size_t next =
      std::clamp<size_t>(static_cast<size_t>(static_cast<double>(lines) * growth), 1, kMostLines);
  // A quick batch may have been the short last one of a job.
  batch_size_ = working > aim ? next : std::max(batch_size_, next);
}

Program::Attempt Program::Try(std::span<const std::string> lines) const {
  ValueReader reader{.expected = lines.size()};
  const absl::StatusOr<Ending> ending =
      RunCommand(spec_.command, absl::StrJoin(lines, ""), spec_.patience,
                 [&](std::string_view piece) { return reader.Take(piece); });
  if (!ending.ok()) return {{}, absl::StrCat("did not run (", ending.status().message(), ")")};

  std::string& fault = reader.fault;
  if (ending->kind == Ending::Kind::kSilent) {
    fault = absl::StrCat("hung: it printed nothing for ",
                         std::chrono::duration<double>(spec_.patience).count(),
                         " s (--property-timeout allows longer)");
  } else if (ending->kind == Ending::Kind::kSignalled) {
    fault = absl::StrCat("was killed by signal ", ending->number);
  } else if (ending->number != 0) {
    fault = absl::StrCat("exited with status ", ending->number);
  } else if (fault.empty() && !reader.line.empty()) {
    reader.EndLine();
  }
  if (fault.empty() && reader.values.size() < lines.size()) {
    fault = absl::StrCat("printed too few lines: ", reader.values.size(), " for the ", lines.size(),
                         " that it was given");
  }
  return {std::move(reader.values), fault, ending->errors, ending->kind != Ending::Kind::kSilent};
}

// Output may be buffered, or a line skipped, so the input at fault is found by halving.
absl::Status Program::Blame(std::span<const std::string> lines, Attempt failed) const {
  while (lines.size() > 1 && failed.worth_repeating) {
    std::span<const std::string> half = lines.first(lines.size() / 2);
    Attempt attempt = Try(half);
    if (attempt.fault.empty()) attempt = Try(half = lines.subspan(half.size()));
    if (attempt.fault.empty()) break;
    lines = half;
    failed = std::move(attempt);
  }
  const std::string& input = lines[std::min(failed.values.size(), lines.size() - 1)];
  const std::string errors = Shown(failed.errors);
  return absl::FailedPreconditionError(absl::StrCat(
      "the program for '", spec_.name, "' (", Shown(spec_.command), ") ", failed.fault,
      errors.empty() ? "; its standard error was empty" : "; its standard error: " + errors,
      lines.size() == 1 ? "; its input: " : "; the input that its output had reached: ",
      Shown(input.substr(0, kShownInputBytes))));
}

absl::StatusOr<std::vector<std::string>> Program::Run(std::span<const std::string> lines) const {
  if (lines.empty()) return std::vector<std::string>();
  const auto start = std::chrono::steady_clock::now();
  Attempt attempt = Try(lines);
  if (!attempt.fault.empty()) return Blame(lines, std::move(attempt));
  Pace(lines.size(),
       std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  if (CurrentDigest().value_or("") != digest_) {
    return absl::FailedPreconditionError(
        absl::StrCat("the program for '", spec_.name, "' changed while it was in use; put back ",
                     Shown(absl::StrJoin(files_, " and ")), ", or start a new run"));
  }
  return std::move(attempt.values);
}

}  // namespace bitrade::query
