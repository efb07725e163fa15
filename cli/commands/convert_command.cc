#include <unistd.h>

#include <iostream>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class ConvertCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    flags.Choice("--format", FormatNames(), format_, "The format to write").Required();
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const Format format, ParseFormat(format_));
    if (IsBinary(format) && isatty(STDOUT_FILENO) != 0) {
      return absl::InvalidArgumentError(format_ + " is binary; send it to a file or a pipe");
    }
    return ConvertFile(file_, format, std::cout);
  }

  InputFile file_;
  std::string format_;
};

const CommandRegistration kConvert =
    Register<ConvertCommand>("convert", "Write bitrades in another format",
                             "Example:\n  plantri -b 12 | bitrade convert --format latex");

}  // namespace
}  // namespace bitrade
