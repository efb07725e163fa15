// Draws bitrades for LaTeX. Deterministic and thread-safe.

#ifndef COMMON_DRAWING_TIKZ_H_
#define COMMON_DRAWING_TIKZ_H_

#include <span>
#include <string>

#include "common/drawing/figure.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade {

// Text for the body of a document that uses the package tikz: for each bitrade its squares in the
// format latex, and a tikzpicture of each component of genus 0, no wider than the page.
std::string DrawTikz(std::span<const LabelledBitrade> records, FigureParts parts);

}  // namespace bitrade

#endif  // COMMON_DRAWING_TIKZ_H_
