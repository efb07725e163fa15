#include <iostream>
#include <string>

#include "absl/strings/str_format.h"
#include "cli/flags/command.h"
#include "cli/flags/run_target.h"

namespace bitrade {
namespace {

class RepairCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    target_.Declare(flags);
    DeclareJobFlag(flags, request_, "Repair this job");
    flags.Text("--worker", "NAME", *request_.mutable_worker(),
               "Repair every job done by this worker, or on this host");
    flags.Text("--build", "BUILD", *request_.mutable_build(),
               "Repair every job done by this build");
    flags.Switch("--list", list_, "Only show how many jobs each worker and build did");
  }

  absl::Status Run() override {
    const bool selects = request_.ByteSizeLong() != 0;
    if (list_ == selects) {
      return absl::InvalidArgumentError(
          "give --job, --worker or --build to repair jobs, or else --list to see who did what");
    }
    if (list_) return List();
    ASSIGN_OR_RETURN(const v1::RepairResponse response, target_.Call(&Scheduler::Repair, request_));
    target_.PrintQueued(response.queued(), "for repair");
    return absl::OkStatus();
  }

 private:
  absl::Status List() const {
    if (target_.path().empty()) {
      return absl::InvalidArgumentError("--list needs --db, whether or not the run is live");
    }
    ASSIGN_OR_RETURN(const auto reader, LedgerReader::Open(target_.path()));
    ASSIGN_OR_RETURN(const auto shares, reader->ReadWorkerShares());
    std::cout << absl::StrFormat("%8s  %-30s  %s\n", "jobs", "worker", "build");
    for (const WorkerShare& share : shares) {
      std::cout << absl::StrFormat("%8d  %-30s  %s\n", share.jobs, Printable(share.name),
                                   Printable(share.build));
    }
    return absl::OkStatus();
  }

  RunTarget target_;
  v1::RepairRequest request_;
  bool list_ = false;
};

const CommandRegistration kRepair = Register<RepairCommand>(
    "repair", "Queue finished jobs to be searched again and corrected",
    "Give --db for a stopped run, or --access-file for a live one. The run's workers do the\n"
    "repairs, and it is not complete until they have.\n");

}  // namespace
}  // namespace bitrade
