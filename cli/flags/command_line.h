// Reads the command line. Its source is the only one that includes CLI11. Not thread-safe.

#ifndef CLI_FLAGS_COMMAND_LINE_H_
#define CLI_FLAGS_COMMAND_LINE_H_

#include <memory>

#include "absl/status/statusor.h"
#include "cli/flags/command.h"

namespace bitrade {

struct Invocation {
  std::unique_ptr<Command> command;  // With its flags set; null if help or the version is wanted.
  std::string help;                  // The text to print, if help is wanted.
};

// InvalidArgument for a wrong call.
absl::StatusOr<Invocation> ParseCommandLine(int argc, const char* const* argv);

}  // namespace bitrade

#endif  // CLI_FLAGS_COMMAND_LINE_H_
