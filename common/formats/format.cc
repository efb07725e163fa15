#include "common/formats/format.h"

#include <array>
#include <cstddef>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace bitrade {
namespace {

constexpr std::array kNames = {"grid",      "cycles",  "triples",  "triples-binary", "planar_code",
                               "ascii",     "graph6",  "jsonl",    "sage",           "latex",
                               "canonical", "sparse6", "edge_code"};

}  // namespace

std::vector<Format> AllFormats() {
  std::vector<Format> formats;
  formats.reserve(kNames.size());
  for (size_t i = 0; i < kNames.size(); ++i) formats.push_back(static_cast<Format>(i));
  return formats;
}

std::string ToString(Format format) { return kNames[static_cast<size_t>(format)]; }

std::vector<std::string> FormatNames() { return {kNames.begin(), kNames.end()}; }

absl::StatusOr<Format> ParseFormat(std::string_view name) {
  for (const Format format : AllFormats()) {
    if (name == ToString(format)) return format;
  }
  return absl::InvalidArgumentError(absl::StrCat(
      "unknown format \"", std::string(name), "\"; choose one of ", absl::StrJoin(kNames, ", ")));
}

bool IsBinary(Format format) {
  return format == Format::kTriplesBinary || format == Format::kPlanarCode ||
         format == Format::kEdgeCode;
}

bool HoldsGraphs(Format format) {
  return format == Format::kPlanarCode || format == Format::kAscii || format == Format::kGraph6 ||
         format == Format::kSparse6 || format == Format::kEdgeCode;
}

}  // namespace bitrade
