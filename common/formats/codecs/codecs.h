// The writer and the reader of each format, which stand in the file named after it. Programs use
// writer.h and reader.h instead. Writers are thread-safe; a reader belongs to its Input.

#ifndef COMMON_FORMATS_CODECS_CODECS_H_
#define COMMON_FORMATS_CODECS_CODECS_H_

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"
#include "common/formats/graphs/dual.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/parser.h"
#include "common/formats/text/input.h"

namespace bitrade::formats {

// A view of a bitrade that is numbered and sorted as a LabelledBitrade is.
struct Squares {
  std::string Label(int coordinate, int number) const {
    return labels == nullptr ? std::to_string(number) : (*labels)[coordinate][number];
  }
  // Whether the labels of `coordinate` say no more than its numbers do.
  bool IsNumbered(int coordinate) const;

  Shape shape;
  std::array<std::span<const Entry>, 2> halves;
  const Labels* labels = nullptr;
};

// Both ask whether the list exists, so that the files of several parts can be joined.
inline constexpr std::string_view kCyclesHeader =
    "if not IsBound(bitrades) then bitrades := []; fi;\n";
inline constexpr std::string_view kSageHeader =
    "from sage.all import ZZ, matrix\n"
    "from sage.combinat.matrices.latin import LatinSquare\n"
    "bitrades = globals().get(\"bitrades\", [])\n";
inline constexpr std::string_view kPlanarCodeHeader = ">>planar_code<<";
inline constexpr std::string_view kEdgeCodeHeader = ">>edge_code<<";

inline constexpr int kMaxGraph6Vertices = kMaxCells + 2;
inline constexpr int kMaxTriplesBinarySize = 255;
inline constexpr int kMaxPlanarCodeVertices = 255;
inline constexpr int kMaxAsciiVertices = 255 - 96;

void AppendGrid(const Squares& squares, std::string& out);
void AppendTriples(const Squares& squares, std::string& out);
void AppendJsonl(const Squares& squares, std::string& out);
void AppendSage(const Squares& squares, std::string& out);
void AppendLatex(const Squares& squares, std::string& out);
void AppendCycles(const Tau& tau, std::string& out);
void AppendCanonical(const Tau& tau, std::string& out);

// These require a bitrade within the limits above, and all but the first a spherical one.
void AppendTriplesBinary(const Squares& squares, std::string& out);
void AppendGraph6(const Squares& squares, std::string& out);
void AppendGraph6(const CubicRings& dual, std::string& out);
void AppendSparse6(const Squares& squares, std::string& out);
void AppendSparse6(const CubicRings& dual, std::string& out);
void AppendEdgeCode(const Rings& rings, std::string& out);
void AppendPlanarCode(const CubicRings& dual, std::string& out);
void AppendPlanarCode(const Tau& tau, std::string& out);
void AppendPlanarCode(const Triangulation& graph, std::string& out);
// Turns the planar_code record that runs from `start` to the end of `out` into ascii.
void RewriteAsAscii(size_t start, std::string& out);

// One permutation in cycle notation, on points from 1.
std::string CycleNotation(const Tau& tau, int direction);
// A record of the canonical format, without its newline.
std::string CanonicalText(const Tau& tau);

Parsed ReadTriples(Input& input);
Parsed ReadTriplesBinary(Input& input);
Parsed ReadPlanarCode(Input& input);
Parsed ReadAscii(Input& input);
Parsed ReadGraph6(Input& input);
Parsed ReadSparse6(Input& input);
Parsed ReadEdgeCode(Input& input);
Parsed ReadCanonical(Input& input);

// The records of these formats do not end with a line, so their readers have state.
Parser GridParser(Input& input);
Parser CyclesParser(Input& input);
Parser JsonlParser(Input& input);
Parser SageParser(Input& input);
Parser LatexParser(Input& input);

// Whether `line`, which may be cut short, starts a record. Titles must not pass.
bool LooksLikeAscii(absl::string_view line);
bool LooksLikeGraph6(absl::string_view line);
bool LooksLikeSparse6(absl::string_view line);
bool LooksLikeCanonical(absl::string_view line);
bool LooksLikeLatex(absl::string_view line);
bool LooksLikeTriples(std::span<const std::string> lines);
bool LooksLikeTriplesBinary(absl::string_view head);
// These two are for files without a header.
bool LooksLikePlanarCode(absl::string_view head);
bool LooksLikeEdgeCode(absl::string_view head);

// Reads a record of the canonical format.
absl::StatusOr<LabelledBitrade> FromCanonicalText(absl::string_view text, const std::string& place);

}  // namespace bitrade::formats

#endif  // COMMON_FORMATS_CODECS_CODECS_H_
