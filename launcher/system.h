// What the launcher asks of the machine: to run programs, and to keep time. Tests put a scripted
// System in the real one's place. Not thread-safe.

#ifndef LAUNCHER_SYSTEM_H_
#define LAUNCHER_SYSTEM_H_

#include <chrono>
#include <string>
#include <vector>

namespace bitrade::launcher {

// A command or a list of options. No shell ever reads one, so a word may hold any text.
using Words = std::vector<std::string>;

inline void Append(Words& words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
}

// As in a shell, a status of kSignalled + n means death by signal n.
inline constexpr int kSignalled = 128;
inline constexpr int kCannotRun = 127;

struct Finished {
  int status = 0;
  std::string output{};
  std::string errors{};
};

struct Supervised {
  int status = 0;
  // The signal that told the job to stop, or 0: SIGUSR1 before its time limit, else SIGTERM.
  int stop_signal = 0;
};

class System {
 public:
  virtual ~System() = default;

  // Runs a short command, which is looked up on PATH.
  virtual Finished Run(const Words& command) = 0;

  // Runs a job's program, whose standard output replaces the file `output` unless that is empty.
  // SIGTERM or SIGUSR1 sends the program SIGTERM, so that it hands back its work.
  virtual Supervised Supervise(const Words& command, const std::string& output) = 0;

  // From now on SIGTERM does not end this process, and waits for Supervise to act on it.
  virtual void HoldTermination() = 0;

  virtual std::chrono::steady_clock::time_point Now() = 0;
  virtual void Sleep(std::chrono::milliseconds duration) = 0;
};

// From the first call, SIGUSR1 is held until Supervise can act on it.
System& RealSystem();

// The variable's value, or nothing if it is not set.
std::string Environment(const char* name);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_SYSTEM_H_
