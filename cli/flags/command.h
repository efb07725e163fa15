// A subcommand of `bitrade`. Each cli/commands/NAME_command.cc defines one and registers it:
//
//   class Hello : public Command {
//     void DeclareFlags(Flags& flags) override {
//       flags.Integer("--times", "N", times_, 1, 9, "How often to greet").Default("1");
//     }
//     absl::Status Run() override { ... }
//     int times_ = 1;
//   };
//   const CommandRegistration kHello = Register<Hello>("hello", "Greet the user");
//
// Not thread-safe: commands are registered before main() and run from it.

#ifndef CLI_FLAGS_COMMAND_H_
#define CLI_FLAGS_COMMAND_H_

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "cli/flags/flags.h"

namespace bitrade {

class Command {
 public:
  virtual ~Command() = default;

  // Binds flags to members. Called for every command at each start, so it does nothing else.
  virtual void DeclareFlags(Flags& flags) = 0;

  // Writes results to std::cout or stdout; main() flushes both and reports a failed write. An
  // error is printed as one line, "bitrade: MESSAGE". The exit code is 0 for OK, 2 for
  // InvalidArgument (a wrong call) and 1 for any other error.
  virtual absl::Status Run() = 0;
};

// The same message with the code that exits 2, and with one that exits 1. OK stays OK.
absl::Status AsWrongCall(const absl::Status& status);
absl::Status AsFailure(const absl::Status& status);

struct CommandRegistration {
  std::string name;
  std::string summary;  // One line, without a full stop.
  std::string details;  // Follows the flags in --help: notes and examples, wrapped by hand.
  std::function<std::unique_ptr<Command>()> make;
};

std::vector<CommandRegistration>& RegisteredCommands();

template <typename CommandType>
CommandRegistration Register(const char* name, const char* summary,
                             const char* details = "") noexcept {
  return RegisteredCommands().emplace_back(
      CommandRegistration{name, summary, details, [] { return std::make_unique<CommandType>(); }});
}

}  // namespace bitrade

#endif  // CLI_FLAGS_COMMAND_H_
