#include "worker/crash_watch.h"

#include <poll.h>
#include <semaphore.h>

#include <array>
#include <atomic>
#include <csignal>
#include <memory>

namespace bitrade {
namespace {

struct FatalSignal {
  int number;
  const char* name;
};
constexpr std::array<FatalSignal, 6> kFatalSignals = {{{SIGSEGV, "SIGSEGV"},
                                                       {SIGABRT, "SIGABRT"},
                                                       {SIGBUS, "SIGBUS"},
                                                       {SIGFPE, "SIGFPE"},
                                                       {SIGILL, "SIGILL"},
                                                       {SIGTRAP, "SIGTRAP"}}};

// A signal handler can reach only globals.
std::array<struct sigaction, kFatalSignals.size()> previous_actions;
sem_t wake_watcher;
std::atomic<const char*> crash_signal = nullptr;
std::atomic<uint64_t> crash_token = 0;
std::atomic<bool> last_words_said = false;
thread_local std::atomic<bool> in_job = false;
thread_local std::atomic<uint64_t> job_token = 0;

void OnFatalSignal(int number) {
  size_t index = 0;
  while (kFatalSignals[index].number != number) ++index;
  if (in_job) {
    if (const char* none = nullptr;
        crash_signal.compare_exchange_strong(none, kFatalSignals[index].name)) {
      crash_token = job_token.load();
      sem_post(&wake_watcher);
    }
    constexpr int kStepMilliseconds = 10;
    for (int waited = 0; waited < 5000 && !last_words_said; waited += kStepMilliseconds) {
      poll(nullptr, 0, kStepMilliseconds);
    }
  }
  sigaction(number, &previous_actions[index], nullptr);
  std::raise(number);
}

// Lets the handler run on a thread whose own stack has overflowed.
class SignalStack {
 public:
  SignalStack() {
    const stack_t stack{.ss_sp = memory_.get(), .ss_flags = 0, .ss_size = kBytes};
    sigaltstack(&stack, &previous_);
  }
  ~SignalStack() { sigaltstack(&previous_, nullptr); }

 private:
  static constexpr size_t kBytes = 65536;
  std::unique_ptr<char[]> memory_ = std::make_unique_for_overwrite<char[]>(kBytes);
  stack_t previous_{};
};

}  // namespace

CrashWatch::CrashWatch(LastWords last_words) {
  sem_init(&wake_watcher, 0, 0);
  thread_ = std::thread([last_words = std::move(last_words)] {
    while (sem_wait(&wake_watcher) != 0) continue;
    if (crash_signal == nullptr) return;
    last_words(crash_token, crash_signal.load());
    last_words_said = true;
  });
  struct sigaction action{};
  action.sa_handler = OnFatalSignal;
  action.sa_flags = SA_ONSTACK;
  for (size_t i = 0; i < kFatalSignals.size(); ++i) {
    sigaction(kFatalSignals[i].number, &action, &previous_actions[i]);
  }
}

CrashWatch::~CrashWatch() {
  for (size_t i = 0; i < kFatalSignals.size(); ++i) {
    sigaction(kFatalSignals[i].number, &previous_actions[i], nullptr);
  }
  sem_post(&wake_watcher);
  thread_.join();
  sem_destroy(&wake_watcher);
}

CrashWatch::Scope::Scope(uint64_t token) {
  thread_local const SignalStack stack;
  job_token = token;
  in_job = true;
}

CrashWatch::Scope::~Scope() { in_job = false; }

}  // namespace bitrade
