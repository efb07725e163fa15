// What the drawings in SVG and in TikZ share. Deterministic and thread-safe.

#ifndef COMMON_DRAWING_FIGURE_H_
#define COMMON_DRAWING_FIGURE_H_

#include <string>
#include <vector>

#include "common/drawing/layout.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade {

enum class FigureParts { kAll, kTriangulation, kSquares };

// Squares with more rows or columns are too large to read, and are left out of kAll.
inline constexpr int kMaxDrawnLines = 24;

// A component of genus 0, laid out.
struct Sphere {
  struct Vertex {
    int coordinate = 0;
    std::string label;
  };

  formats::Layout layout;
  std::vector<Vertex> vertices;  // Numbered as in the layout.
};

struct Figure {
  bool has_squares = false;
  std::vector<Sphere> spheres;
  std::vector<std::string> omissions;  // A sentence for each part that was wanted and is left out.
};

Figure MakeFigure(const LabelledBitrade& record, FigureParts parts);

}  // namespace bitrade

#endif  // COMMON_DRAWING_FIGURE_H_
