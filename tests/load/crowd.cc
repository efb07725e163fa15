// Plays many workers for the load benchmark: `crowd ACCESS_FILE WORKERS RATE SECONDS`.
//
// Each has its own TLS connection, sends heartbeats, and leases and reports real jobs one at a
// time. The searches are cut short and one thread plays them all, to leave the coordinator a CPU.
// Together they offer RATE reports a second. After the given time it prints how many were accepted.
// One whose call fails comes back as a worker does, and the log says when the first has lost its
// connection and when all are back.

#include <grpcpp/alarm.h>
#include <grpcpp/channel.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <functional>
#include <iostream>
#include <optional>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "common/access/access_file.h"
#include "common/job/job_runner.h"
#include "common/util/host_limits.h"
#include "proto/bitrade.grpc.pb.h"
#include "proto/convert.h"
#include "worker/backoff.h"
#include "worker/dial.h"

namespace bitrade {
namespace {

using Stub = v1::Coordinator::Stub;
using SteadyClock = std::chrono::steady_clock;

constexpr std::chrono::seconds kHeartbeatInterval(3);
constexpr int kJoinsAtOnce = 25;

[[noreturn]] void Die(const std::string& message) {
  std::cerr << "crowd: " << message << '\n';
  std::_Exit(1);
}

template <typename T>
T OrDie(absl::StatusOr<T> value) {
  if (!value.ok()) Die(value.status().ToString());
  return *std::move(value);
}

struct Crowd {
  Access access;
  grpc::CompletionQueue queue{};
  std::unique_ptr<JobRunner> runner{};
  SteadyClock::time_point end = SteadyClock::time_point::max();
  SteadyClock::duration job_interval{};  // For each member.
  uint64_t accepted = 0;
  int away = 0;  // Members that have lost their connections.
};

class Member {
 public:
  Member(Crowd& crowd, int number) : crowd_(crowd) {
    identity_.set_id(number + 1);
    identity_.set_name(absl::StrCat("host", number, ":1"));
    identity_.set_build("crowd");
    identity_.set_threads(1);
    AddEngines(identity_);
  }

  void Join() {
    Call(&Stub::AsyncJoin, v1::JoinRequest(), [this](const v1::JoinResponse& response) {
      identity_.set_run_id(response.run().id());
      if (crowd_.runner != nullptr) return;
      crowd_.runner = OrDie(
          JobRunner::Create(OrDie(FromProto(response.run())), SupportedInstructionSets().front()));
    });
  }

  void StartAt(SteadyClock::time_point time) {
    job_due_ = time;
    next_heartbeat_ = SteadyClock::now() + (time - SteadyClock::now()) % kHeartbeatInterval;
    StepAt(std::min(job_due_, next_heartbeat_));
  }

  // Takes the answer to the call in hand. Returns whether that led to another.
  bool Resume() {
    const auto then = std::exchange(then_, nullptr);
    const grpc::Status status = std::exchange(status_, {});
    if (status.ok()) {
      then();
    } else if (status.error_code() == grpc::UNAVAILABLE && identity_.run_id() != 0) {
      Retreat();
    } else {
      Die(status.error_message());
    }
    return then_ != nullptr;
  }

 private:
  void StepAt(SteadyClock::time_point time) {
    const std::chrono::nanoseconds wait = time - SteadyClock::now();
    then_ = [this] { Step(); };
    alarm_.Set(&crowd_.queue,
               gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                            gpr_time_from_nanos(std::max<int64_t>(wait.count(), 0), GPR_TIMESPAN)),
               this);
  }

  void Step() {
    const SteadyClock::time_point now = SteadyClock::now();
    if (now >= crowd_.end) return;
    if (channel_ != nullptr && channel_->GetState(false) != GRPC_CHANNEL_READY) return Retreat();
    if (backoff_ || now >= next_heartbeat_) return Heartbeat();
    if (report_) return Report();
    if (now >= job_due_) return Lease();
    StepAt(std::min(job_due_, next_heartbeat_));
  }

  void Retreat() {
    stub_.reset();
    channel_.reset();
    if (!backoff_) {
      backoff_.emplace(reconnect_time_);
      if (crowd_.away++ == 0) std::cerr << "a connection is lost\n";
    }
    StepAt(SteadyClock::now() + backoff_->Next());
  }

  void Heartbeat() {
    v1::HeartbeatRequest request;
    if (report_) *request.add_leases() = report_->lease();
    Call(&Stub::AsyncHeartbeat, request, [this](const v1::HeartbeatResponse& response) {
      next_heartbeat_ = SteadyClock::now() + kHeartbeatInterval;
      reconnect_time_ = ReconnectTime(response);
      if (std::exchange(backoff_, std::nullopt) && --crowd_.away == 0)
        std::cerr << "all are back\n";
      Step();
    });
  }

  void Lease() {
    v1::LeaseJobsRequest request;
    request.set_max_jobs(1);
    request.set_wait_seconds(1);
    Call(&Stub::AsyncLeaseJobs, request, [this](const v1::LeaseJobsResponse& response) {
      for (const v1::Job& job : response.jobs()) {
        report_ = ToProto(OrDie(crowd_.runner->Run(OrDie(FromProto(job)), [] { return true; })));
        *report_->mutable_lease() = job.lease();
      }
      Step();
    });
  }

  void Report() {
    Call(&Stub::AsyncReport, *report_, [this](const v1::ReportResponse& response) {
      if (response.outcome() == v1::ReportResponse::STALE) std::cerr << "a report was stale\n";
      if (response.outcome() != v1::ReportResponse::STALE) ++crowd_.accepted;
      report_.reset();
      // One that is late does not hurry to catch up, which would pass for a higher rate.
      job_due_ = std::max(job_due_ + crowd_.job_interval, SteadyClock::now());
      Step();
    });
  }

  template <typename Request, typename Response, typename Then>
  void Call(std::unique_ptr<grpc::ClientAsyncResponseReader<Response>> (Stub::*method)(
                grpc::ClientContext*, const Request&, grpc::CompletionQueue*),
            Request request, Then then) {
    struct State {
      grpc::ClientContext context;
      Response response;
    };
    if (stub_ == nullptr) {
      channel_ = MakeChannel(crowd_.access, crowd_.access.address, {.slack = reconnect_time_});
      stub_ = std::make_unique<Stub>(channel_);
    }
    const auto state = std::make_shared<State>();
    state->context.AddMetadata("authorization", "Bearer " + crowd_.access.token);
    *request.mutable_worker() = identity_;
    then_ = [state, then] { then(state->response); };
    (*stub_.*method)(&state->context, request, &crowd_.queue)
        ->Finish(&state->response, &status_, this);
  }

  Crowd& crowd_;
  std::shared_ptr<grpc::Channel> channel_;
  std::unique_ptr<Stub> stub_;
  std::chrono::milliseconds reconnect_time_{};
  std::optional<Backoff> backoff_;           // While it is away.
  std::optional<v1::ReportRequest> report_;  // Until it is answered.
  v1::Worker identity_;
  SteadyClock::time_point next_heartbeat_;
  SteadyClock::time_point job_due_;
  grpc::Alarm alarm_;
  grpc::Status status_;
  std::function<void()> then_;
};

void RunUntilIdle(Crowd& crowd, int busy_members) {
  void* member = nullptr;
  bool ok = false;
  while (busy_members > 0 && crowd.queue.Next(&member, &ok)) {
    if (!static_cast<Member*>(member)->Resume()) --busy_members;
  }
}

void RunCrowd(const std::string& access_file, int workers, int rate, int seconds) {
  Crowd crowd{OrDie(ReadAccessFile(access_file))};
  std::deque<Member> members;
  for (int number = 0; number < workers;) {
    const int batch = std::min(kJoinsAtOnce, workers - number);
    for (int i = 0; i < batch; ++i) members.emplace_back(crowd, number++).Join();
    RunUntilIdle(crowd, batch);
  }
  std::cerr << "all have joined\n";
  crowd.end = SteadyClock::now() + std::chrono::seconds(seconds);
  const auto spacing = std::chrono::nanoseconds(std::chrono::seconds(1)) / rate;
  crowd.job_interval = workers * spacing;
  const SteadyClock::time_point start = SteadyClock::now();
  for (int number = 0; number < workers; ++number)
    members[number].StartAt(start + number * spacing);
  RunUntilIdle(crowd, workers);
  std::cout << crowd.accepted << '\n';
}

}  // namespace
}  // namespace bitrade

int main(int argc, char** argv) {
  int workers = 0;
  int rate = 0;
  int seconds = 0;
  const auto read = [](const char* text, int& n) { return absl::SimpleAtoi(text, &n) && n > 0; };
  if (argc != 5 || !read(argv[2], workers) || !read(argv[3], rate) || !read(argv[4], seconds)) {
    std::cerr << "usage: crowd ACCESS_FILE WORKERS RATE SECONDS\n";
    return 2;
  }
  bitrade::RaiseFileLimit();
  bitrade::RunCrowd(argv[1], workers, rate, seconds);
  return 0;
}
