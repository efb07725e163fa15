#include "absl/strings/str_cat.h"
#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/remote_flags.h"
#include "cli/flags/shared_flags.h"
#include "common/access/access_file.h"
#include "common/util/host_limits.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "common/util/text.h"
#include "proto/convert.h"
#include "worker/worker.h"

namespace bitrade {
namespace {

// A worker promises to be gone two seconds after a signal.
constexpr std::chrono::milliseconds kTimeToStopWorker(1700);

// For leases, heartbeats, crashes and signals.
constexpr int kOtherThreads = 4;

absl::StatusOr<std::string> ParseName(const std::string& name) {
  if (!name.empty() && name.size() <= kMaxNameBytes && IsUtf8(name) && Printable(name) == name) {
    return name;
  }
  return absl::InvalidArgumentError(
      absl::StrCat("expected 1 to ", kMaxNameBytes, " bytes of UTF-8 without control characters"));
}

class WorkerCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareRemoteOptions(flags, remote_).Required();
    DeclareThreadsFlag(flags, options_.threads);
    flags
        .Parsed("--name", "NAME", options_.name, ParseName,
                "The name in the status, and in the ledger beside each job")
        .Default("HOST:PID");
    flags.Time("--give-up-after", options_.give_up_after, {},
               "Exit after this long without a coordinator");
    DeclareProgramFlags(flags, options_.programs);
    instruction_set_.Declare(flags);
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(options_.instruction_set, instruction_set_.Get());
    // A file that is not there yet is waited for, but one of another kind is a wrong call.
    absl::Status readable = ReadAccessFile(remote_.access_file).status();
    if (absl::IsInvalidArgument(readable)) return readable;
    RETURN_IF_ERROR(MakeRoomForGrpc(options_.threads + kOtherThreads));

    const StopSignal signal(kTimeToStopWorker);
    return AsFailure(RunWorker(*RemoteLink::Create(remote_), options_, signal.token()));
  }

  RemoteOptions remote_;
  WorkerOptions options_;
  InstructionSetFlag instruction_set_;
};

const CommandRegistration kWorker = Register<WorkerCommand>(
    "worker", "Search for a coordinator until its run is complete",
    R"(A worker keeps nothing on disk, so it may be started and killed at any time. It waits for the
access file, and outlives a restart of the coordinator. On SIGTERM or SIGINT it reports its partial
work and leaves within two seconds.

Example:
  bitrade worker --access-file run.access
)");

}  // namespace
}  // namespace bitrade
