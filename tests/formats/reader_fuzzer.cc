// Feeds the readers any bytes. Whatever they accept must be a bitrade, and must come back from
// each format as the same class. docs/formats.md has the command.

#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "common/drawing/svg.h"
#include "common/files/inspection.h"
#include "common/util/text.h"
#include "tests/support/bitrades/in_memory_files.h"

namespace bitrade::formats {
namespace {

void Require(bool condition, const std::string& evidence) {
  if (condition) return;
  std::cerr << "failed on:\n" << evidence << '\n';
  std::abort();
}

void Check(const LabelledBitrade& record, Format format) {
  Require(!FindViolation(record.bitrade), "a record that is not a bitrade");
  std::string text(FileHeader(format));
  if (!AppendRecord(format, record, text).ok()) return;
  const Contents again = ReadAll(text);
  Require(again.errors.empty() && again.records.size() == 1, text + again.errors);
  Require(Inspect(again.records[0]).canonical == Inspect(record).canonical, text);
}

// The length chooses the formats, so that any real file is a seed.
void Fuzz(const std::string& bytes) {
  const std::vector<Format> formats = AllFormats();
  const Format chosen = formats[bytes.size() % formats.size()];
  for (const Contents& contents : {ReadAll(bytes), ReadAll(bytes, chosen)}) {
    Require(IsUtf8(contents.errors), contents.errors);
    if (contents.records.empty()) continue;
    for (const Format format : {Format::kGrid, Format::kLatex, chosen}) {
      Check(contents.records.front(), format);
    }
    constexpr size_t kDrawOneIn = 64;
    if (std::hash<std::string>()(bytes) % kDrawOneIn == 0) DrawSvg({&contents.records.front(), 1});
  }
}

}  // namespace
}  // namespace bitrade::formats

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  bitrade::formats::Fuzz(std::string(data, data + size));
  return 0;
}
