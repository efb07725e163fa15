#include <iostream>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"
#include "common/files/inspect_file.h"

namespace bitrade {
namespace {

class InspectCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    flags.Choice("--format", {"table", "json"}, format_, "How to show the facts").Default("table");
  }

  absl::Status Run() override {
    return files::Inspect(file_, {.as_json = format_ == "json"}, std::cout);
  }

  InputFile file_;
  std::string format_ = "table";
};

const CommandRegistration kInspect = Register<InspectCommand>(
    "inspect", "Check bitrades, and show their genus, symmetry and canonical form",
    "Type a bitrade as two squares with a blank line between and . in empty cells.\n"
    "JSON is one object on a line for each. The exit code is 1 if any is not a bitrade.");

}  // namespace
}  // namespace bitrade
