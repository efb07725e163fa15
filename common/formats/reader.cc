#include "common/formats/reader.h"

#include <cerrno>
#include <cstdio>
#include <system_error>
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
    format_ = format ? *format : formats::RecogniseText(input_.Peek(kHeadBytes));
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
  Input::File file = path == "-" ? Input::File(stdin, [](std::FILE*) { return 0; })
                                 : Input::File(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (file == nullptr) {
    return absl::NotFoundError("cannot be opened: " + std::generic_category().message(errno));
  }
  return std::make_unique<InputReader>(Input(std::move(file)), format);
}

std::unique_ptr<Reader> Reader::FromString(std::string contents, std::optional<Format> format) {
  return std::make_unique<InputReader>(Input(std::move(contents)), format);
}

}  // namespace bitrade
