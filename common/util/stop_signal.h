// Turns SIGINT, SIGTERM and SIGHUP into a request to stop, for processes that have work to save.
// Make at most one, before any other thread starts. Thread-safe.

#ifndef COMMON_UTIL_STOP_SIGNAL_H_
#define COMMON_UTIL_STOP_SIGNAL_H_

#include <atomic>
#include <chrono>
#include <csignal>
#include <stop_token>
#include <thread>

namespace bitrade {

class StopSignal {
 public:
  // The process dies of the signal after `grace`, or at a second Ctrl-C, whatever it is doing. Also
  // ignores SIGPIPE, so that a closed log or connection does not end a run.
  explicit StopSignal(std::chrono::milliseconds grace);

  // If a signal came, ends the process by that signal, which is what shells expect.
  ~StopSignal();

  std::stop_token token() const { return source_.get_token(); }

 private:
  void Watch(std::chrono::milliseconds grace);

  sigset_t signals_{};
  std::stop_source source_;
  std::atomic<int> received_ = 0;
  std::thread thread_;
};

// Sleeps for `duration` on the monotonic clock. Returns false, early, if a stop is requested.
bool SleepUnlessStopped(std::chrono::nanoseconds duration, const std::stop_token& stop);

}  // namespace bitrade

#endif  // COMMON_UTIL_STOP_SIGNAL_H_
