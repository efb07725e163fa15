#include "common/formats/text/input.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/util/text.h"

namespace bitrade::formats {
namespace {

constexpr size_t kChunkBytes = size_t{64} << 10;

struct Encoding {
  absl::string_view mark;
  size_t unit_bytes;
  bool big_endian;
};

// Each comes before any whose mark begins its own.
constexpr std::array<Encoding, 5> kEncodings = {{
    {{"\xff\xfe\0\0", 4}, 4, false},
    {{"\0\0\xfe\xff", 4}, 4, true},
    {"\xff\xfe", 2, false},
    {"\xfe\xff", 2, true},
    {"\xef\xbb\xbf", 1, false},
}};

Encoding EncodingOf(absl::string_view head) {
  for (const Encoding& encoding : kEncodings) {
    if (absl::StartsWith(head, encoding.mark)) return encoding;
  }
  // Without a mark, UTF-16 shows by the zero bytes of its ASCII characters.
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < head.size(); ++i) zeros[i % 2] += head[i] == 0 ? 1 : 0;
  const bool wide = 4 * std::max(zeros[0], zeros[1]) > head.size() &&
                    8 * std::min(zeros[0], zeros[1]) < std::max(zeros[0], zeros[1]);
  return {"", wide ? 2U : 1U, zeros[0] > zeros[1]};
}

}  // namespace

absl::StatusOr<Input> Input::Open(const std::string& path) {
  File file = path == "-" ? File(stdin, [](std::FILE*) { return 0; })
                          : File(std::fopen(path.c_str(), "rbe"),
                                 [](std::FILE* opened) { return std::fclose(opened); });
  if (file == nullptr) {
    return absl::NotFoundError("cannot be opened: " + std::generic_category().message(errno));
  }
  return Input(std::move(file));
}

void Input::Note(std::string note) {
  constexpr size_t kMaxNotes = 100;
  if (notes_.size() < kMaxNotes) {
    notes_.push_back(std::move(note));
  } else {
    notes_.back() = "further notes are left out";
  }
}

absl::string_view Input::Peek(size_t count) {
  while (buffer_.size() - position_ < count && Fill()) {
  }
  return absl::string_view(buffer_).substr(position_, count);
}

void Input::Skip(size_t count) {
  position_ += count;
  offset_ += static_cast<int64_t>(count);
}

void Input::DetectEncoding() {
  const Encoding encoding = EncodingOf(Peek(1024));
  Skip(encoding.mark.size());
  unit_bytes_ = encoding.unit_bytes;
  big_endian_ = encoding.big_endian;
  undecoded_ = std::exchange(buffer_, {}).substr(std::exchange(position_, 0));
  Decode();
}

bool Input::NextLine(std::string& line) {
  line.clear();
  if (!status_.ok() || Peek(1).empty()) return false;
  ++line_number_;
  while (!Peek(1).empty()) {
    const auto begin = buffer_.begin() + static_cast<ptrdiff_t>(position_);
    const auto end =
        std::find_if(begin, buffer_.end(), [](char c) { return c == '\n' || c == '\r' || c == 0; });
    line.append(begin, end);
    Skip(end - begin);
    if (line.size() > kMaxLineBytes) {
      status_ = absl::ResourceExhaustedError(absl::StrCat("line ", line_number_, " is longer than ",
                                                          kMaxLineBytes >> 20,
                                                          " MB, which is the limit"));
      break;
    }
    if (end == buffer_.end()) continue;
    if (*end == 0) {
      status_ = absl::InvalidArgumentError(
          absl::StrCat("line ", line_number_, " holds a zero byte, so this is not a text file"));
      break;
    }
    // CR CR LF is what comes of converting a file to CRLF twice.
    const absl::string_view ending = Peek(3);
    Skip(ending == "\r\r\n" ? 3 : absl::StartsWith(ending, "\r\n") ? 2 : 1);
    return true;
  }
  if (!status_.ok()) line.clear();
  return status_.ok();
}

bool Input::Fill() {
  if (file_ == nullptr) {
    if (!undecoded_.empty()) {
      status_.Update(absl::InvalidArgumentError("the text ends in the middle of a character"));
    }
    return false;
  }
  buffer_.erase(0, std::exchange(position_, 0));
  const size_t kept = undecoded_.size();
  undecoded_.resize(kept + kChunkBytes);
  const size_t count = std::fread(&undecoded_[kept], 1, kChunkBytes, file_.get());
  if (std::ferror(file_.get()) != 0) {
    status_ = absl::DataLossError("cannot be read: " + std::generic_category().message(errno));
  }
  undecoded_.resize(kept + count);
  if (count < kChunkBytes) file_.reset();
  Decode();
  return true;
}

void Input::Decode() {
  if (unit_bytes_ == 1) {
    buffer_ += undecoded_;
    undecoded_.clear();
    return;
  }
  const auto unit_at = [this](size_t at) {
    char32_t unit = 0;
    for (size_t i = 0; i < unit_bytes_; ++i) {
      const size_t byte = at + (big_endian_ ? i : unit_bytes_ - 1 - i);
      unit = unit << 8 | static_cast<unsigned char>(undecoded_[byte]);
    }
    return unit;
  };
  size_t at = 0;
  for (; at + unit_bytes_ <= undecoded_.size(); at += unit_bytes_) {
    char32_t code_point = unit_at(at);
    if (unit_bytes_ == 2 && (code_point & 0xfc00) == 0xd800) {
      if (at + 4 > undecoded_.size()) break;
      if (const char32_t low = unit_at(at + 2); (low & 0xfc00) == 0xdc00) {
        code_point = 0x10000 + ((code_point & 0x3ff) << 10 | (low & 0x3ff));
        at += 2;
      }
    }
    // What is no character stays invalid in UTF-8, and is refused if it is part of a label.
    AppendCodePoint(std::min<char32_t>(code_point, 0x110000), buffer_);
  }
  undecoded_.erase(0, at);
}

}  // namespace bitrade::formats
