#include "common/util/stop_signal.h"

#include <pthread.h>
#include <unistd.h>

#include <condition_variable>
#include <cstdio>
#include <mutex>

namespace bitrade {
namespace {

// Wakes the watching thread when no signal came. Its default action is to do nothing.
constexpr int kWake = SIGURG;

[[noreturn]] void DieOf(int signal) {
  std::signal(signal, SIG_DFL);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
  std::raise(signal);
  _exit(128 + signal);  // The first process of a container cannot die of its own signal.
}

}  // namespace

StopSignal::StopSignal(std::chrono::milliseconds grace) {
  std::signal(SIGPIPE, SIG_IGN);
  sigemptyset(&signals_);
  for (const int signal : {SIGINT, SIGTERM, kWake}) sigaddset(&signals_, signal);
  struct sigaction hangup{};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&signals_, SIGHUP);  // Respects nohup.
  pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  thread_ = std::thread([this, grace] { Watch(grace); });
}

StopSignal::~StopSignal() {
  if (int none = 0; received_.compare_exchange_strong(none, kWake)) {
    pthread_kill(thread_.native_handle(), kWake);
    thread_.join();
    pthread_sigmask(SIG_UNBLOCK, &signals_, nullptr);
    return;
  }
  std::fflush(stdout);
  DieOf(received_);
}

void StopSignal::Watch(std::chrono::milliseconds grace) {
  int signal = kWake;
  while (signal == kWake && received_ == 0) sigwait(&signals_, &signal);
  if (signal == kWake) return;
  if (int none = 0; !received_.compare_exchange_strong(none, signal)) DieOf(signal);
  source_.request_stop();

  // Only a person at the keyboard means "now" by repeating a signal, and not in the same instant:
  // timeout(1) and batch systems signal both a process and its group.
  constexpr std::chrono::milliseconds kStep(20);
  constexpr std::chrono::milliseconds kSameInstant(200);
  const auto start = std::chrono::steady_clock::now();
  const timespec step{.tv_sec = 0, .tv_nsec = std::chrono::nanoseconds(kStep).count()};
  while (true) {
    const int next = sigtimedwait(&signals_, nullptr, &step);
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited >= grace || (next == SIGINT && waited > kSameInstant)) DieOf(signal);
  }
}

bool SleepUnlessStopped(std::chrono::nanoseconds duration, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, duration, [] { return false; });
  return !stop.stop_requested();
}

}  // namespace bitrade
