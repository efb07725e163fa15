#include "cli/flags/access_flags.h"
#include "cli/flags/command.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class CredentialsCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    flags
        .Parsed("--advertise", "HOST:PORT", address_, ParseFullAddress,
                "The address at which workers will reach the coordinator")
        .Required();
    const AccessFlags access = DeclareAccessFlags(flags, options_);
    access.access_file.Required();
    access.key_file.Required();
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(AccessFiles files, AccessFiles::Prepare(options_, /*database=*/""));
    return files.Publish(address_);
  }

  Address address_;
  AccessOptions options_;
};

const CommandRegistration kCredentials = Register<CredentialsCommand>(
    "credentials", "Make a run's key file and access file in advance",
    R"(A coordinator makes these by itself. Use this when they must exist first, as for a Kubernetes
secret. An existing key file is kept, so this also writes further access files for a run.

Example:
  bitrade credentials --advertise coordinator:7070 --access-file run.access --key-file run.key
)");

}  // namespace
}  // namespace bitrade
