#include <cstdint>
#include <iostream>
#include <limits>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"
#include "common/files/draw_file.h"

namespace bitrade {
namespace {

class DrawCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    flags.Integer("--index", "K", options_.index, 1, std::numeric_limits<int64_t>::max(),
                  "Draw only the Kth record of FILE that matches, from 1");
    flags.Text("--output", "FILE", options_.output,
               "The file to write, in place of standard output");
    flags.Choice("--format", {"svg", "tikz"}, format_, "The kind of drawing")
        .Default("tikz if --output ends in .tex or .tikz, or else svg");
    flags.Choice("--only", {"triangulation", "squares"}, only_, "Draw one part alone, for a paper");
  }

  absl::Status Run() override {
    const bool for_latex = options_.output.ends_with(".tex") || options_.output.ends_with(".tikz");
    options_.as_tikz = format_.empty() ? for_latex : format_ == "tikz";
    if (!only_.empty()) {
      options_.parts = only_ == "squares" ? FigureParts::kSquares : FigureParts::kTriangulation;
    }
    return files::Draw(file_, options_, std::cout);
  }

  InputFile file_;
  files::DrawOptions options_;
  std::string format_;
  std::string only_;
};

const CommandRegistration kDraw =
    Register<DrawCommand>("draw", "Draw bitrades or dissections, as SVG or TikZ", R"(Examples:
  bitrade list --size 24 --species | bitrade draw --index 1000 --output one.svg
  bitrade draw 4:2,1,4,3:3,4,1,2 --only triangulation --format tikz
)");

}  // namespace
}  // namespace bitrade
