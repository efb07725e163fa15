#include "common/files/input_file.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/dissection/evaluator.h"
#include "common/dissection/geometry.h"
#include "common/dissection/line.h"
#include "common/dissection/plain_generator.h"
#include "common/dissection/records.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/reader.h"
#include "common/formats/text/characters.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"

namespace bitrade::files {
namespace {

bool IsWitness(const InputFile& file) {
  const std::string text(absl::StripAsciiWhitespace(file.path));
  return formats::LooksLikeCanonical(text) || StartsDissectionLine(text);
}

// Passes each dissection of `record` to `visit`, until that is false.
bool VisitDissections(const InputFile& file, const LabelledBitrade& record, int64_t number,
                      const Records::Visitor& visit) {
  const std::string name = absl::StrCat("bitrade ", number);
  const absl::StatusOr<std::vector<Dissection>> dissections = DissectionsOf(ToTau(record.bitrade));
  if (!dissections.ok()) {
    return visit(
        absl::FailedPreconditionError(absl::StrCat(name, ": ", dissections.status().message())));
  }
  if (dissections->empty()) Note(file, name + " gives no dissection");
  return std::ranges::all_of(*dissections, [&](const Dissection& dissection) {
    return visit(Record{dissection, number});
  });
}

// Puts a question to records, and passes on the matches and the faults, in their order. Bitrades
// wait for a batch, since each batch starts the user's programs. Not thread-safe.
class Selector {
 public:
  Selector(const Question& question, const Records::Visitor& visit)
      : question_(question), visit_(visit) {}

  // False once the visitor has had enough, or a program has failed.
  bool Add(absl::StatusOr<Record> record) {
    if (!record.ok()) return Flush() && Pass(std::move(record));
    if (const Dissection* dissection = record->dissection()) {
      const DissectionQuestion ask = question_.dissection_question();
      const ClassifiedDissection classified = Classify(*dissection);
      if (ask.matches && !ask.matches(classified)) return true;
      if (ask.values) std::ranges::move(ask.values(classified), std::back_inserter(record->values));
      return Pass(std::move(record));
    }
    cells_ += bitrades_.emplace_back(record->bitrade()->bitrade).size();
    waiting_.push_back(*std::move(record));
    constexpr int kBatchCells = 100000;
    return cells_ < kBatchCells || Flush();
  }

  bool Flush() {
    if (waiting_.empty()) return goes_on_;
    absl::StatusOr<std::vector<Reply>> replies = question_.Ask(bitrades_);
    status_ = replies.status();
    goes_on_ = replies.ok();
    for (size_t i = 0; i < waiting_.size() && goes_on_; ++i) {
      waiting_[i].values = std::move((*replies)[i].values);
      if ((*replies)[i].matches) Pass(std::move(waiting_[i]));
    }
    waiting_.clear();
    bitrades_.clear();
    cells_ = 0;
    return goes_on_;
  }

  const absl::Status& status() const { return status_; }

 private:
  bool Pass(absl::StatusOr<Record> record) { return goes_on_ = visit_(std::move(record)); }

  const Question& question_;
  const Records::Visitor& visit_;
  std::vector<Record> waiting_;
  std::vector<Bitrade> bitrades_;  // Theirs.
  int cells_ = 0;
  bool goes_on_ = true;
  absl::Status status_;
};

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

absl::StatusOr<Records> Records::Open(const InputFile& file) {
  absl::StatusOr<formats::Input> input = formats::Input::Open(file.path);
  if (!input.ok() && IsWitness(file)) input = formats::Input(file.path);
  if (!input.ok()) return absl::InvalidArgumentError(About(file, input.status().message()));
  Records records(file, *std::move(input));
  if (!file.query.selects() && file.query.count_by.empty()) return records;
  Query query = file.query;
  query.dissections = records.are_dissections();
  ASSIGN_OR_RETURN(records.question_, Question::Compile(query, kMaxSize, file.programs));
  return records;
}

Records::Records(const InputFile& file, formats::Input input)
    : file_(file), input_(std::move(input)) {
  if (file.format && file.format != Format::kJsonl && file.format != Format::kCanonical) return;
  // A copy is decoded, since the file may prove to be binary.
  constexpr size_t kHeadBytes = size_t{32} << 10;
  formats::Input head{std::string(input_.Peek(kHeadBytes))};
  head.DetectEncoding();
  holds_dissections_ = StartsDissections(std::string(head.Peek(kHeadBytes)));
}

absl::Status Records::ForEach(const Visitor& visit) {
  const auto read = holds_dissections_ ? &Records::ReadDissections : &Records::ReadBitrades;
  if (question_ == nullptr) return (this->*read)(visit);
  Selector selector(*question_, visit);
  const absl::Status status =
      (this->*read)([&](absl::StatusOr<Record> record) { return selector.Add(std::move(record)); });
  // A visitor that has had enough never came to a later fault.
  return selector.Flush() ? status : selector.status();
}

absl::Status Records::ReadBitrades(const Visitor& visit) {
  const std::unique_ptr<Reader> reader = Reader::FromInput(std::move(input_), file_.format);
  bool goes_on = true;
  for (int64_t number = 1; goes_on; ++number) {
    auto next = reader->Next();
    if (!next.ok() && !absl::IsFailedPrecondition(next.status())) {
      return BadContents(file_, next.status());
    }
    for (const std::string& note : reader->TakeNotes()) Note(file_, note);
    if (!next.ok()) {
      goes_on = visit(next.status());
    } else if (!*next) {
      break;
    } else if (file_.query.dissections) {
      goes_on = VisitDissections(file_, **next, number, visit);
    } else {
      goes_on = visit(Record{**std::move(next), number});
    }
  }
  return absl::OkStatus();
}

absl::Status Records::ReadDissections(const Visitor& visit) {
  input_.DetectEncoding();
  const auto next_line = [this](std::string& line) { return input_.NextLine(line); };
  bool goes_on = true;
  for (int64_t number = 1; goes_on; ++number) {
    auto next = NextDissection(next_line);
    if (!input_.status().ok() || (next.ok() && !*next)) break;
    const absl::Status fault = next.ok() ? CheckTiling(**next) : next.status();
    goes_on = fault.ok() ? visit(Record{**std::move(next), number})
                         : visit(absl::FailedPreconditionError(absl::StrCat(
                               LinePlace(input_.line_number()), ": ", fault.message())));
  }
  return BadContents(file_, input_.status());
}

}  // namespace bitrade::files
