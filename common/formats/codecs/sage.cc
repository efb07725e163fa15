// Statements for Sage that add pairs of LatinSquare objects to a list. brackets.cc reads them.

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"
#include "common/util/text.h"

namespace bitrade::formats {
namespace {

// Larger squares get a line for each row.
constexpr int kMaxOrderOnOneLine = 40;

}  // namespace

void AppendSage(const Squares& squares, std::string& out) {
  // Sage wants numbers, so the user's labels go in comments, where they cannot be run.
  for (int c = 0; c < 3; ++c) {
    if (squares.IsNumbered(c)) continue;
    absl::StrAppend(&out, "# ", CoordinateName(c), "s from 0:");
    for (const std::string& label : (*squares.labels)[c]) {
      absl::StrAppend(&out, " ", JsonString(label));
    }
    out += '\n';
  }
  const int order = std::max({squares.shape.rows, squares.shape.columns, squares.shape.symbols});
  const char* before = "bitrades.append((";
  for (const auto& half : squares.halves) {
    absl::StrAppend(&out, std::exchange(before, ", "), "LatinSquare(matrix(ZZ, [");
    auto entry = half.begin();
    for (int row = 0; row < order; ++row) {
      out += row == 0 ? "[" : order > kMaxOrderOnOneLine ? ",\n[" : ", [";
      for (int column = 0; column < order; ++column) {
        const bool filled =
            entry != half.end() && (*entry)[kRow] == row && (*entry)[kColumn] == column;
        AppendNumber(filled ? (*entry++)[kSymbol] : -1, out);
        out += ',';
      }
      out.back() = ']';
    }
    out += "]))";
  }
  out += "))\n";
}

}  // namespace bitrade::formats
