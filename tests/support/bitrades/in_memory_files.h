// Reads and writes whole files of bitrades as strings, for tests. Thread-safe.

#ifndef TESTS_SUPPORT_BITRADES_IN_MEMORY_FILES_H_
#define TESTS_SUPPORT_BITRADES_IN_MEMORY_FILES_H_

#include <optional>
#include <string>
#include <vector>

#include "common/bitrade/bitrade.h"
#include "common/formats/reader.h"
#include "common/formats/writer.h"

namespace bitrade::formats {

struct Contents {
  std::vector<LabelledBitrade> records;
  Format format;
  // These have a line for each.
  std::string errors{};
  std::string notes{};
};

inline Contents ReadAll(const std::string& text, std::optional<Format> format = std::nullopt) {
  const auto reader = Reader::FromString(text, format);
  Contents contents{{}, reader->format()};
  while (true) {
    const auto next = reader->Next();
    for (const std::string& note : reader->TakeNotes()) contents.notes += note + '\n';
    if (next.ok() && !*next) return contents;
    if (next.ok()) {
      contents.records.push_back(**next);
      continue;
    }
    contents.errors += std::string(next.status().message()) + '\n';
    if (!absl::IsFailedPrecondition(next.status())) return contents;
  }
}

// A whole file, or the reason why there is none.
template <typename AnyBitrade>
std::string Written(Format format, const AnyBitrade& bitrade) {
  std::string text(FileHeader(format));
  const absl::Status status = AppendRecord(format, bitrade, text);
  return status.ok() ? text : std::string(status.message());
}

// Puts an octahedron in the last face of the first half, `depth` times, each inside the last.
inline Bitrade Nest(Bitrade bitrade, int depth) {
  for (auto& [first, second] = bitrade.halves; depth > 0; --depth) {
    const auto [r, c, s] = first.back();
    const int x = static_cast<int>(first.size());
    first.pop_back();
    first.insert(first.end(), {{x, c, s}, {r, x, s}, {r, c, x}, {x, x, x}});
    second.insert(second.end(), {{r, x, x}, {x, c, x}, {x, x, s}});
  }
  return bitrade;
}

}  // namespace bitrade::formats

#endif  // TESTS_SUPPORT_BITRADES_IN_MEMORY_FILES_H_
