#include "cli/flags/command_line.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <span>

#include "absl/strings/str_cat.h"
#include "cli/flags/help.h"

namespace bitrade {
namespace {

absl::Status WrongCall(const std::string& problem, const std::string& command) {
  return absl::InvalidArgumentError(
      absl::StrCat(problem, "; see 'bitrade ", command, command.empty() ? "" : " ", "--help'"));
}

bool IsHelp(const std::string& argument) { return argument == "--help" || argument == "-h"; }

// CLI11 collects the text of each flag; the checks are ours, so that all errors read alike.
absl::Status ApplyFlag(const Flags& flags, const Flag& flag, const CLI::Option& option,
                       const std::string& command) {
  const bool positional = !flag.name.starts_with("-");
  if (flag.required && option.count() == 0) {
    return WrongCall(
        absl::StrCat(command, " needs ", flag.name, positional ? "" : " " + flag.value_name),
        command);
  }
  if (!flag.repeatable && option.count() > 1) {
    return WrongCall(absl::StrCat(flag.name, " is given more than once"), command);
  }
  for (const std::string& value : option.results()) {
    // As in `--db $UNSET --keep`, which would make a file of that name and keep nothing.
    if (!positional && value.starts_with("--") &&
        std::ranges::count(flags.all(), value, &Flag::name) != 0) {
      return WrongCall(absl::StrCat(flag.name, " needs ", flag.value_name, " before ", value),
                       command);
    }
    if (const absl::Status status = flag.parse(value); !status.ok()) {
      return absl::InvalidArgumentError(absl::StrCat(flag.name, ": ", status.message()));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Invocation> ParseCommand(const CommandRegistration& registration,
                                        std::span<const std::string> arguments) {
  std::unique_ptr<Command> command = registration.make();
  Flags flags;
  command->DeclareFlags(flags);

  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> options;
  for (const Flag& flag : flags.all()) {
    CLI::Option* option = nullptr;
    if (flag.value_name.empty()) {
      option = app.add_flag(flag.name)->disable_flag_override();
    } else {
      option = app.add_option(flag.name);
      if (flag.repeatable && !flag.name.starts_with("-"))
        option->expected(1, -1)->allow_extra_args();
    }
    options.push_back(option->take_all());
  }
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return Invocation{.command = nullptr, .help = CommandHelp(registration, flags)};
  } catch (const CLI::ParseError& error) {
    return WrongCall(error.what(), registration.name);
  }
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    return WrongCall(absl::StrCat(registration.name, " does not take '", extra, "'"),
                     registration.name);
  }
  for (size_t i = 0; i < options.size(); ++i) {
    absl::Status status = ApplyFlag(flags, flags.all()[i], *options[i], registration.name);
    if (!status.ok()) return status;
  }
  return Invocation{.command = std::move(command), .help = ""};
}

}  // namespace

absl::StatusOr<Invocation> ParseCommandLine(int argc, const char* const* argv) {
  std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  if (arguments.empty()) return WrongCall("give a command, as in 'bitrade run --max-size 20'", "");
  if (arguments[0] == "--version") return Invocation{};
  if (arguments[0] == "help" || IsHelp(arguments[0])) {
    if (arguments.size() == 1) return Invocation{.command = nullptr, .help = ProgramHelp()};
    arguments = {arguments[1], "--help"};
  }
  for (const CommandRegistration& registration : RegisteredCommands()) {
    if (registration.name == arguments[0]) {
      return ParseCommand(registration, std::span(arguments).subspan(1));
    }
  }
  return WrongCall(absl::StrCat("there is no command '", arguments[0], "'"), "");
}

}  // namespace bitrade
