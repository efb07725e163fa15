// Draws dissections, with its side written in each piece. Each function requires dissections that
// pass CheckTiling. Deterministic and thread-safe.

#ifndef COMMON_DISSECTION_DRAWING_H_
#define COMMON_DISSECTION_DRAWING_H_

#include <span>
#include <string>

#include "common/dissection/dissection.h"

namespace bitrade {

// One picture with a captioned panel for each. It has its own background, and no scripts or outside
// references. Requires at least one dissection.
std::string DrawDissectionsSvg(std::span<const Dissection> dissections);

// A tikzpicture 12 cm wide, with no final newline. It needs no package but tikz.
std::string DrawDissectionTikz(const Dissection& dissection);

}  // namespace bitrade

#endif  // COMMON_DISSECTION_DRAWING_H_
