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
    DeclareCountByFlag(flags, file_.query);
  }

  absl::Status Run() override { return files::Inspect(file_, format_ == "json", std::cout); }

  InputFile file_;
  std::string format_ = "table";
};

const CommandRegistration kInspect = Register<InspectCommand>(
    "inspect", "Check bitrades or dissections, and show or count their properties",
    "Type a bitrade as two squares with a blank line between and . in empty cells.\n"
    "JSON is one object on a line for each. The exit code is 1 if any is faulty.\n\n"
    "Example:\n  plantri -b 16 | bitrade inspect --where four_connected --count-by group");

}  // namespace
}  // namespace bitrade
