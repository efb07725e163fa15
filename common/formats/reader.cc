#include "common/formats/reader.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/recognition.h"
#include "common/formats/writer.h"

namespace bitrade {
namespace {

using formats::Input;

// How much of the input decides its format.
constexpr size_t kHeadBytes = size_t{32} << 10;

formats::Parser MakeParser(Format format, Input& input) {
  const auto stateless = [&input](formats::Parsed (*read)(Input&)) {
    return [&input, read] { return read(input); };
  };
  switch (format) {
    case Format::kTriples:
      return stateless(formats::ReadTriples);
    case Format::kTriplesBinary:
      return stateless(formats::ReadTriplesBinary);
    case Format::kPlanarCode:
      return stateless(formats::ReadPlanarCode);
    case Format::kAscii:
      return stateless(formats::ReadAscii);
    case Format::kGraph6:
      return stateless(formats::ReadGraph6);
    case Format::kSparse6:
      return stateless(formats::ReadSparse6);
    case Format::kEdgeCode:
      return stateless(formats::ReadEdgeCode);
    case Format::kCanonical:
      return stateless(formats::ReadCanonical);
    case Format::kCycles:
      return formats::CyclesParser(input);
    case Format::kJsonl:
      return formats::JsonlParser(input);
    case Format::kSage:
      return formats::SageParser(input);
    case Format::kLatex:
      return formats::LatexParser(input);
    case Format::kGrid:
      break;
  }
  return formats::GridParser(input);
}

class InputReader : public Reader {
 public:
  InputReader(Input input, std::optional<Format> format) : input_(std::move(input)) {
    for (const Format candidate : AllFormats()) {
      const std::string header(FileHeader(candidate));
      if ((format ? format == candidate : !header.empty()) && input_.Peek(kHeadBytes) == header) {
        format = candidate;
        may_end_ = true;
      }
    }
    if (!format) {
      const auto binary = formats::RecogniseBinary(input_.Peek(kHeadBytes));
      failure_ = binary.status();
      format = binary.value_or(std::nullopt);
    }
    if (!format || !IsBinary(*format)) input_.DetectEncoding();
    if (!format) {
      const absl::StatusOr<Format> text = formats::RecogniseText(input_.Peek(kHeadBytes));
      failure_.Update(text.status());
      format = text.value_or(Format::kGrid);
    }
    format_ = *format;
    parser_ = MakeParser(format_, input_);
  }

  formats::Parsed Next() override {
    if (!failure_.ok()) return failure_;
    formats::Parsed next = parser_();
    if ((next.ok() && *next) ||
        (absl::IsFailedPrecondition(next.status()) && input_.status().ok())) {
      may_end_ = true;
      return next;
    }
    // A parser sees a failure of the input as its end, so that failure is the cause.
    failure_ = input_.status();
    failure_.Update(next.status());
    if (failure_.ok() && !may_end_) {
      failure_ = absl::InvalidArgumentError(
          input_.offset() == 0 ? "no bitrade found: the input is empty"
                               : absl::StrCat("no bitrade found, reading it as ", ToString(format_),
                                              "; --input-format names another format"));
    }
    return failure_.ok() ? next : failure_;
  }

  Format format() const override { return format_; }
  std::vector<std::string> TakeNotes() override { return input_.TakeNotes(); }

 private:
  Input input_;
  Format format_;
  formats::Parser parser_;
  bool may_end_ = false;
  absl::Status failure_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Reader>> Reader::Open(const std::string& path,
                                                     std::optional<Format> format) {
  absl::StatusOr<Input> input = Input::Open(path);
  if (!input.ok()) return input.status();
  return FromInput(*std::move(input), format);
}

std::unique_ptr<Reader> Reader::FromInput(Input input, std::optional<Format> format) {
  return std::make_unique<InputReader>(std::move(input), format);
}

std::unique_ptr<Reader> Reader::FromString(std::string contents, std::optional<Format> format) {
  return FromInput(Input(std::move(contents)), format);
}

}  // namespace bitrade
