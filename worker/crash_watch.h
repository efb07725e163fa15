// Gives a process that crashes inside a job a moment to say which job it was. That tells a job's
// fault from pre-emption at once, and clears the worker's other jobs. At most one may exist at a
// time. Thread-safe.

#ifndef WORKER_CRASH_WATCH_H_
#define WORKER_CRASH_WATCH_H_

#include <cstdint>
#include <functional>
#include <string>
#include <thread>

namespace bitrade {

class CrashWatch {
 public:
  // Runs on a thread of its own while the crashed one is held. The process dies of its signal when
  // this returns, or after five seconds, since the crash may have left a lock held.
  using LastWords = std::function<void(uint64_t token, const std::string& signal_name)>;

  explicit CrashWatch(LastWords last_words);
  ~CrashWatch();

  // While one exists, a crash of its thread is blamed on `token`.
  class Scope {
   public:
    explicit Scope(uint64_t token);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();
  };

 private:
  std::thread thread_;
};

}  // namespace bitrade

#endif  // WORKER_CRASH_WATCH_H_
