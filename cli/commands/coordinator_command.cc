#include <iostream>

#include "absl/strings/str_cat.h"
#include "cli/commands/supervise.h"
#include "cli/flags/access_flags.h"
#include "cli/flags/command.h"
#include "cli/flags/run_flags.h"
#include "cli/view/results.h"
#include "common/util/host_limits.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "coordinator/service/listeners.h"
#include "coordinator/service/rpc_server.h"

namespace bitrade {
namespace {

using std::chrono::milliseconds;
using std::chrono::seconds;

constexpr seconds kTimeToStopCoordinator(10);
// A live worker leaves within moments of the end; a dead one counts as connected for longer.
constexpr milliseconds kTimeForWorkersToLeave(1500);
constexpr milliseconds kLeavingPollInterval(50);

// What a coordinator needs beside gRPC's threads and its workers' connections.
struct Needs {
  int threads;
  int descriptors;
};
constexpr Needs kWithoutPage{.threads = 4, .descriptors = 12};
constexpr Needs kWithPage{.threads = 21, .descriptors = 40};

class CoordinatorCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    run_flags_.Declare(flags).Required();
    flags
        .Parsed("--listen", "HOST:PORT", listen_, ParseAddress,
                "Where to listen: 0.0.0.0 lets other hosts in, and port 0 takes any free one")
        .Default(ToString(listen_));
    flags
        .Parsed("--advertise", "HOST:PORT", advertise_, ParseAddress,
                "The address to give to workers; either part may be left out")
        .Default("as --listen, with this host's name for 0.0.0.0");
    const AccessFlags access = DeclareAccessFlags(flags, access_);
    access.access_file.Default("the database's name and .access");
    access.key_file.Default("the database's name and .key");
    flags.Time("--linger", linger_, {},
               "Go on answering this long after the end, for late workers whose access file "
               "cannot tell them");
    flags.Time("--give-up-after", give_up_after_, {},
               "How long to wait for 'bitrade retry' when only jobs that are set aside remain");
    flags.Time("--stall-limit", stall_limit_, StatusBoard::kStallAfter,
               "Exit if one read or write of the database hangs for this long");
    flags.Switch("--dry-run", dry_run_,
                 "Check the options and the files, but not the ports; change nothing");
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const RunOptions options, run_flags_.Options());
    if (access_.access_file.empty()) access_.access_file = options.database + ".access";
    if (access_.key_file.empty()) access_.key_file = options.database + ".key";
    if (listen_.host.empty()) listen_.host = kLoopback;

    // Whatever can be refused is, before the first file is made.
    RETURN_IF_ERROR(OpenRun::Check(options));
    ASSIGN_OR_RETURN(AccessFiles files, AccessFiles::Prepare(access_, options.database));
    if (dry_run_) return absl::OkStatus();
    RaiseFileLimit();  // The usual 1,024 is too few, with a connection for each worker.
    const Needs needs = options.http.empty() ? kWithoutPage : kWithPage;
    RETURN_IF_ERROR(MakeRoomForGrpc(needs.threads, needs.descriptors));
    RETURN_IF_ERROR(ListenOn(listen_).status());

    const StopSignal signal(kTimeToStopCoordinator);
    ASSIGN_OR_RETURN(const auto run,
                     OpenRun::Open(options, signal.token(), [&files] { files.MarkWaiting(); }));
    std::unique_ptr<RpcServer> server;
    // A complete run needs no server, unless to leave an access file that says so.
    if (!run->board().Read()->complete() || linger_.count() > 0 || !files.previous_address()) {
      ASSIGN_OR_RETURN(server, Serve(*run, files, needs.descriptors));
    } else {
      Announce(*run, "");
    }
    const auto totals = Supervise(*run, {.progress_interval = run_flags_.progress_interval(),
                                         .stuck_patience = give_up_after_,
                                         .stop = signal.token(),
                                         .stall_limit = stall_limit_});
    if (absl::IsCancelled(totals.status())) LogStopped(*run, options.database);
    if (!totals.ok()) return AsFailure(totals.status());

    files.MarkComplete(options.database);
    absl::Status printed = PrintResults(run->spec(), *totals, run_flags_.format(), std::cout);
    if (server != nullptr) Linger(*run, signal.token());
    return printed;
  }

  absl::StatusOr<std::unique_ptr<RpcServer>> Serve(OpenRun& run, AccessFiles& files,
                                                   int spare_descriptors) const {
    const auto start = [&](const Address& address) {
      return RpcServer::Start({address, files.credentials(), access_.plaintext, spare_descriptors},
                              run.dispatcher(), run.board());
    };
    // Any port will do, but the last one keeps copies of the access file good.
    Address address = listen_;
    if (address.port == 0 && files.previous_address())
      address.port = files.previous_address()->port;
    auto server = start(address);
    if (!server.ok() && address != listen_) server = start(listen_);
    if (!server.ok()) return server;

    address.port = (*server)->port();
    const Address advertised = AdvertisedAddress(address, advertise_);
    RETURN_IF_ERROR(files.Publish(advertised, OtherAddresses(address, advertise_)));
    Announce(run, absl::StrCat("listening on ", ToString(address),
                               advertised == address ? "" : " as " + ToString(advertised)));
    if (access_.plaintext) LogWarning("with --plaintext, anyone on the path can read the token");
    LogInfo("add workers with: bitrade worker --access-file " + access_.access_file);
    return server;
  }

  // Workers that are between two calls have yet to hear that the run is complete.
  void Linger(const OpenRun& run, const std::stop_token& stop) const {
    const auto until = std::chrono::steady_clock::now() + kTimeForWorkersToLeave;
    SleepUnlessStopped(linger_, stop);
    while (run.board().Read()->connected_workers() > 0 &&
           std::chrono::steady_clock::now() < until) {
      if (!SleepUnlessStopped(kLeavingPollInterval, stop)) return;
    }
  }

  static constexpr const char* kLoopback = "127.0.0.1";

  RunFlags run_flags_;
  Address listen_{.host = kLoopback};
  Address advertise_;
  AccessOptions access_;
  std::chrono::nanoseconds linger_{};
  std::chrono::nanoseconds give_up_after_ = std::chrono::hours(1);
  std::chrono::nanoseconds stall_limit_ = kDefaultStallLimit;
  bool dry_run_ = false;
};

const CommandRegistration kCoordinator = Register<CoordinatorCommand>(
    "coordinator", "Hand out a run's jobs to workers, and keep its ledger",
    R"(The same command, or --db alone, resumes a run, on any host. When the run is complete, the
coordinator prints the results and exits, and so do its workers.

Examples:
  bitrade coordinator --max-size 32 --db run.db --listen 0.0.0.0:0 --access-file run.access
  bitrade worker --access-file run.access
)");

}  // namespace
}  // namespace bitrade
