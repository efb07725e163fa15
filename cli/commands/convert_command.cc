#include <unistd.h>

#include <iostream>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"
#include "common/files/convert_file.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class ConvertCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    flags.Choice("--format", FormatNames(), format_, "The format to write").Required();
    flags.Switch("--dual", options_.write.dual,
                 "Write the dual cubic graph, in a format of graphs");
    flags.Switch("--species", options_.species, "Write the canonical form of each one's species");
    flags.Switch("--skip-invalid", options_.skip_invalid,
                 "Pass over records that are not bitrades, and say how many");
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(options_.write.format, ParseFormat(format_));
    if (IsBinary(options_.write.format) && isatty(STDOUT_FILENO) != 0) {
      return absl::InvalidArgumentError(format_ + " is binary; send it to a file or a pipe");
    }
    return files::Convert(file_, options_, std::cout);
  }

  InputFile file_;
  std::string format_;
  files::ConvertOptions options_;
};

const CommandRegistration kConvert =
    Register<ConvertCommand>("convert", "Write bitrades in another format",
                             R"(Examples:
  plantri -b 12 | bitrade convert --format latex
  plantri 12 | bitrade convert --skip-invalid --dual --format sparse6
  bitrade convert mine.txt --species --format canonical | sort -u
)");

}  // namespace
}  // namespace bitrade
