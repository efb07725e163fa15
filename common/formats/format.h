// Names the file formats, which docs/formats.md describes. Thread-safe.

#ifndef COMMON_FORMATS_FORMAT_H_
#define COMMON_FORMATS_FORMAT_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace bitrade {

enum class Format {
  kGrid,
  kCycles,
  kTriples,
  kTriplesBinary,
  kPlanarCode,
  kAscii,
  kGraph6,
  kJsonl,
  kSage,
  kLatex,
  kCanonical,
  kSparse6,
  kEdgeCode,
};

std::vector<Format> AllFormats();

// The name on the command line, such as "planar_code".
std::string ToString(Format format);

// Every name, in the order of the enumeration.
std::vector<std::string> FormatNames();

// InvalidArgument, listing the names, if `name` is none of them.
absl::StatusOr<Format> ParseFormat(std::string_view name);

// True for a format that must not be written to a terminal.
bool IsBinary(Format format);

// True for a format that holds the triangulation or its dual, and so only spherical bitrades.
bool HoldsGraphs(Format format);

}  // namespace bitrade

#endif  // COMMON_FORMATS_FORMAT_H_
