// Draws bitrades as SVG. Deterministic and thread-safe.

#ifndef COMMON_DRAWING_SVG_H_
#define COMMON_DRAWING_SVG_H_

#include <span>
#include <string>

#include "common/drawing/figure.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade {

// One picture with a panel for each bitrade: its two squares, and the triangulation of each
// component of genus 0. It has its own background, and no scripts or outside references.
std::string DrawSvg(std::span<const LabelledBitrade> records);

// One part alone has no title, key or background, so that it can go into a paper.
std::string DrawSvg(std::span<const LabelledBitrade> records, FigureParts parts);

}  // namespace bitrade

#endif  // COMMON_DRAWING_SVG_H_
