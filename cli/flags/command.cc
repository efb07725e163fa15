#include "cli/flags/command.h"

namespace bitrade {

absl::Status AsWrongCall(const absl::Status& status) {
  return status.ok() ? status : absl::InvalidArgumentError(status.message());
}

absl::Status AsFailure(const absl::Status& status) {
  return absl::IsInvalidArgument(status) ? absl::FailedPreconditionError(status.message()) : status;
}

std::vector<CommandRegistration>& RegisteredCommands() {
  static std::vector<CommandRegistration> commands;
  return commands;
}

}  // namespace bitrade
