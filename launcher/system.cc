#include "launcher/system.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>
#include <thread>

#include "common/util/log.h"

namespace bitrade::launcher {
namespace {

sigset_t SignalSet(std::initializer_list<int> numbers) {
  sigset_t set;
  sigemptyset(&set);
  for (const int number : numbers) sigaddset(&set, number);
  return set;
}

void Hold(int number) {
  const sigset_t held = SignalSet({number});
  sigprocmask(SIG_BLOCK, &held, nullptr);
}

std::string CannotRun(const Words& command, int error) {
  return "cannot run " + command[0] + ": " + std::generic_category().message(error);
}

int ShellStatus(int wait_status) {
  return WIFSIGNALED(wait_status) ? kSignalled + WTERMSIG(wait_status) : WEXITSTATUS(wait_status);
}

// Starts one child, with no input and no signal blocked.
class Spawner {
 public:
  Spawner() {
    posix_spawn_file_actions_init(&files_);
    posix_spawn_file_actions_addopen(&files_, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_init(&attributes_);
    const sigset_t none = SignalSet({});
    posix_spawnattr_setsigmask(&attributes_, &none);
    posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSIGMASK);
  }
  Spawner(const Spawner&) = delete;
  Spawner& operator=(const Spawner&) = delete;
  ~Spawner() {
    posix_spawn_file_actions_destroy(&files_);
    posix_spawnattr_destroy(&attributes_);
  }

  void Redirect(int descriptor, std::FILE* file) {
    posix_spawn_file_actions_adddup2(&files_, fileno(file), descriptor);
  }
  void Redirect(int descriptor, const std::string& path) {
    posix_spawn_file_actions_addopen(&files_, descriptor, path.c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, 0666);
  }

  // Returns 0, or the number of the error.
  int Start(Words command, pid_t& child) {
    std::vector<char*> argv;
    for (std::string& word : command) argv.push_back(word.data());
    argv.push_back(nullptr);
    return posix_spawnp(&child, argv[0], &files_, &attributes_, argv.data(), environ);
  }

 private:
  posix_spawn_file_actions_t files_{};
  posix_spawnattr_t attributes_{};
};

struct CloseFile {
  void operator()(std::FILE* file) const { (void)std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::string Contents(std::FILE* file) {
  std::rewind(file);
  std::string text;
  std::array<char, 4096> buffer{};
  while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    text.append(buffer.data(), count);
  }
  return text;
}

class PosixSystem : public System {
 public:
  PosixSystem() {
    Hold(SIGUSR1);
    // If our parent left it ignored, no child could be waited for.
    (void)std::signal(SIGCHLD, SIG_DFL);
  }

  Finished Run(const Words& command) override {
    // Files, unlike pipes, never fill up while the other is being read.
    const File output(std::tmpfile());
    const File errors(std::tmpfile());
    if (!output || !errors) return {.status = kCannotRun, .errors = CannotRun(command, errno)};
    Spawner spawner;
    spawner.Redirect(STDOUT_FILENO, output.get());
    spawner.Redirect(STDERR_FILENO, errors.get());
    pid_t child = 0;
    if (const int error = spawner.Start(command, child)) {
      return {.status = kCannotRun, .errors = CannotRun(command, error)};
    }
    int wait_status = 0;
    TEMP_FAILURE_RETRY(waitpid(child, &wait_status, 0));
    return {ShellStatus(wait_status), Contents(output.get()), Contents(errors.get())};
  }

  Supervised Supervise(const Words& command, const std::string& output) override {
    const sigset_t awaited = SignalSet({SIGTERM, SIGUSR1, SIGCHLD});
    sigset_t before;
    sigprocmask(SIG_BLOCK, &awaited, &before);
    Spawner spawner;
    if (!output.empty()) spawner.Redirect(STDOUT_FILENO, output);
    Supervised result;
    pid_t child = 0;
    if (const int error = spawner.Start(command, child)) {
      LogError(CannotRun(command, error));
      result.status = kCannotRun;
    } else {
      result = Await(child, awaited);
    }
    sigprocmask(SIG_SETMASK, &before, nullptr);
    return result;
  }

  void HoldTermination() override { Hold(SIGTERM); }

  std::chrono::steady_clock::time_point Now() override { return std::chrono::steady_clock::now(); }
  void Sleep(std::chrono::milliseconds duration) override { std::this_thread::sleep_for(duration); }

 private:
  static Supervised Await(pid_t child, const sigset_t& awaited) {
    int stop_signal = 0;
    int wait_status = 0;
    while (waitpid(child, &wait_status, WNOHANG) == 0) {
      const int received = sigwaitinfo(&awaited, nullptr);
      if (received != SIGTERM && received != SIGUSR1) continue;
      if (stop_signal == 0) kill(child, SIGTERM);
      // A job that has been cancelled must not requeue itself.
      if (stop_signal != SIGTERM) stop_signal = received;
    }
    return {ShellStatus(wait_status), stop_signal};
  }
};

}  // namespace

System& RealSystem() {
  static PosixSystem system;
  return system;
}

std::string Environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace bitrade::launcher
