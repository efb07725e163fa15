// The texts of --help and --version. The manual page and the shell completion are made from them,
// so their layout is a contract: under "Commands:", "Arguments:" and "Options:", each entry starts
// at column 2. Not thread-safe.

#ifndef CLI_FLAGS_HELP_H_
#define CLI_FLAGS_HELP_H_

#include <string>

#include "absl/status/statusor.h"
#include "cli/flags/command.h"

namespace bitrade {

std::string ProgramHelp();
std::string CommandHelp(const CommandRegistration& command, const Flags& flags);

// Fails if the environment names an instruction set that this processor lacks.
absl::StatusOr<std::string> VersionText();

}  // namespace bitrade

#endif  // CLI_FLAGS_HELP_H_
