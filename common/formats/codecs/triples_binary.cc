// Single bytes: the shape, the size, then the entries of both halves.

#include <cstdint>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"

namespace bitrade::formats {
namespace {

constexpr size_t kHeadBytes = 4;

int Byte(absl::string_view bytes, size_t at) { return static_cast<uint8_t>(bytes[at]); }

size_t RecordBytes(absl::string_view bytes) { return kHeadBytes + size_t{6} * Byte(bytes, 3); }

}  // namespace

void AppendTriplesBinary(const Squares& squares, std::string& out) {
  const auto [rows, columns, symbols] = squares.shape;
  const auto size = static_cast<int>(squares.halves[0].size());
  for (const int count : {rows, columns, symbols, size}) out += static_cast<char>(count);
  for (const auto& half : squares.halves) {
    for (const Entry& entry : half) {
      for (const int number : entry) out += static_cast<char>(number);
    }
  }
}

// Text has no zero bytes, unless it is UTF-16 or UTF-32: then it starts with one or with a mark.
bool LooksLikeTriplesBinary(absl::string_view head) {
  if (head.size() < kHeadBytes + 3 || Byte(head, 0) >= 0xfe) return false;
  for (size_t c = 0; c < 3; ++c) {
    if (Byte(head, c) > Byte(head, 3) || Byte(head, kHeadBytes + c) >= Byte(head, c)) return false;
  }
  return head.substr(0, RecordBytes(head)).find('\0') != absl::string_view::npos;
}

Parsed ReadTriplesBinary(Input& input) {
  const absl::string_view bytes = input.Peek(kHeadBytes + size_t{6} * kMaxTriplesBinarySize);
  if (bytes.empty()) return std::nullopt;
  const std::string place = absl::StrCat("byte ", input.offset());
  if (bytes.size() < kHeadBytes || bytes.size() < RecordBytes(bytes)) {
    return SyntaxError(place, "the bitrade is cut short");
  }
  LabelledBitrade draft;
  size_t at = kHeadBytes;
  for (auto& half : draft.bitrade.halves) {
    half.resize(Byte(bytes, 3));
    for (Entry& entry : half) {
      for (int c = 0; c < 3; ++c) {
        entry[c] = Byte(bytes, at++);
        if (entry[c] < Byte(bytes, c)) continue;
        return SyntaxError(
            place, absl::StrCat(CoordinateName(c), " ", entry[c], " does not fit the ",
                                Byte(bytes, c), " ", CoordinateName(c), "s of this bitrade"));
      }
    }
  }
  input.Skip(at);
  return Complete(std::move(draft), place);
}

}  // namespace bitrade::formats
