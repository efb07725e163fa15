#include "cli/flags/command.h"
#include "cli/flags/run_target.h"

namespace bitrade {
namespace {

class RetryCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    target_.Declare(flags);
    DeclareJobFlag(flags, request_, "Retry this job only");
  }

  absl::Status Run() override {
    ASSIGN_OR_RETURN(const v1::RetryResponse response, target_.Call(&Scheduler::Retry, request_));
    target_.PrintQueued(response.queued(), "to be tried again");
    return absl::OkStatus();
  }

 private:
  RunTarget target_;
  v1::RetryRequest request_;
};

const CommandRegistration kRetry =
    Register<RetryCommand>("retry", "Queue the jobs that were set aside after failing",
                           "Give --db for a stopped run, or --access-file for a live one.\n");

}  // namespace
}  // namespace bitrade
