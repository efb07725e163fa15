#include <cstdint>
#include <iostream>
#include <limits>
#include <optional>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"

namespace bitrade {
namespace {

class DrawCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    flags.Integer("--index", "K", index_, 1, std::numeric_limits<int64_t>::max(),
                  "Draw only the Kth bitrade of FILE, from 1");
    flags.Text("--output", "SVG", output_, "The file to write, in place of standard output");
  }

  absl::Status Run() override { return DrawFile(file_, index_, output_, std::cout); }

  InputFile file_;
  std::optional<int64_t> index_;
  std::string output_;
};

const CommandRegistration kDraw = Register<DrawCommand>(
    "draw", "Draw bitrades as SVG: both squares, and the triangulation",
    "Example:\n  bitrade list --size 24 --species | bitrade draw --index 1000 --output one.svg");

}  // namespace
}  // namespace bitrade
