#include <unistd.h>

#include <iostream>
#include <string>
#include <vector>

#include "cli/flags/command.h"
#include "cli/flags/input_flags.h"
#include "common/files/convert_file.h"

namespace bitrade {
namespace {

class ConvertCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareInputFlags(flags, file_);
    std::vector<std::string> names = FormatNames();
    for (const std::string& name : DissectionFormatNames()) {
      if (!ParseFormat(name).ok()) names.push_back(name);
    }
    flags.Choice("--format", names, format_, "The format to write").Required();
    flags.Switch("--dual", dual_, "Write the dual cubic graph, in a format of graphs");
    flags.Switch("--species", options_.species, "Write the canonical form of each one's species");
    flags.Switch("--skip-invalid", options_.skip_invalid,
                 "Pass over faulty records, and say how many");
  }

  absl::Status Run() override {
    if (const auto format = ParseFormat(format_); format.ok()) options_.bitrades = {*format, dual_};
    if (const auto format = ParseDissectionFormat(format_); format.ok())
      options_.dissections = *format;
    if (options_.bitrades && IsBinary(options_.bitrades->format) && isatty(STDOUT_FILENO) != 0) {
      return absl::InvalidArgumentError(format_ + " is binary; send it to a file or a pipe");
    }
    return files::Convert(file_, options_, std::cout);
  }

  InputFile file_;
  std::string format_;
  bool dual_ = false;
  files::ConvertOptions options_;
};

const CommandRegistration kConvert =
    Register<ConvertCommand>("convert", "Write bitrades in another format",
                             R"(Examples:
  plantri -b 12 | bitrade convert --format latex
  plantri 12 | bitrade convert --skip-invalid --dual --format sparse6
  bitrade convert mine.txt --species --format canonical | sort -u
  bitrade convert all.pc --where 'group_rank > 1' --format latex
  bitrade convert mine.txt --dissections --format line
)");

}  // namespace
}  // namespace bitrade
