#include "common/query/program/subprocess.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "common/util/status_macros.h"

namespace bitrade::query {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t kErrorBytes = 2000;
constexpr std::chrono::milliseconds kTick(50);

absl::Status SystemError(const char* action, int error = errno) {
  return absl::ResourceExhaustedError(std::string("could not ") + action + ": " +
                                      std::generic_category().message(error));
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  ~Descriptor() { Close(); }

  int get() const { return number_; }
  void Close() {
    if (number_ >= 0) close(std::exchange(number_, -1));
  }

 private:
  int number_;
};

struct Pipe {
  Descriptor read;
  Descriptor write;
};

absl::StatusOr<Pipe> MakePipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return SystemError("make a pipe");
  return Pipe{Descriptor(ends[0]), Descriptor(ends[1])};
}

// Unlike a pipe, a file needs no feeding while the command runs, and raises no SIGPIPE.
absl::StatusOr<Descriptor> MemoryFile(std::string_view text) {
  Descriptor file(memfd_create("bitrades", MFD_CLOEXEC));
  if (file.get() < 0) return SystemError("make its input");
  for (size_t done = 0; done < text.size();) {
    const ssize_t count =
        pwrite(file.get(), text.data() + done, text.size() - done, static_cast<off_t>(done));
    if (count < 0 && errno != EINTR) return SystemError("write its input");
    done += std::max<ssize_t>(count, 0);
  }
  return file;
}

// `streams` become its descriptors from 0. A `group` of 0 starts a new process group.
absl::StatusOr<pid_t> Spawn(std::string command, const std::vector<int>& streams, pid_t group) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int next = 0;
  for (const int stream : streams) posix_spawn_file_actions_adddup2(&actions, stream, next++);
  posix_spawn_file_actions_addclosefrom_np(&actions, next);

  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setpgroup(&attributes, group);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  // Python then shows its progress line by line, which tells a slow program from a stuck one.
  std::string unbuffered = "PYTHONUNBUFFERED=1";
  std::vector<char*> environment;
  for (char** entry = environ; *entry != nullptr; ++entry) environment.push_back(*entry);
  environment.insert(environment.end(), {unbuffered.data(), nullptr});
  std::string shell = "/bin/sh";
  std::string flag = "-c";
  const std::array<char*, 4> arguments = {shell.data(), flag.data(), command.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawn(&child, shell.c_str(), &actions, &attributes, arguments.data(),
                                environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return SystemError("start /bin/sh", error);
  return child;
}

void Reap(pid_t child) {
  while (waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
}

// Leaves the child to be reaped, so that its number stays its own.
absl::StatusOr<std::optional<Ending>> EndingOf(pid_t child) {
  siginfo_t info{};
  if (waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
    return SystemError("wait for it");
  }
  if (info.si_pid == 0) return std::nullopt;
  return Ending{info.si_code == CLD_EXITED ? Ending::Kind::kExited : Ending::Kind::kSignalled,
                info.si_status, ""};
}

// What a ready stream holds. Closes it at its end.
std::string_view ReadSome(Descriptor& stream, std::vector<char>& buffer) {
  const ssize_t count = read(stream.get(), buffer.data(), buffer.size());
  if (count == 0 || (count < 0 && errno != EINTR)) stream.Close();
  return {buffer.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))};
}

absl::StatusOr<Ending> Follow(pid_t child, Descriptor& output, Descriptor& errors,
                              std::chrono::milliseconds patience,
                              const std::function<bool(std::string_view)>& take) {
  std::vector<char> buffer(size_t{1} << 16);
  std::string error_text;
  std::optional<Ending> ending;
  // Summed a tick at a time, so that a suspended job does not look like a stuck one.
  Clock::duration silence{};
  for (Clock::time_point before = Clock::now();;) {
    if (!ending) {
      ASSIGN_OR_RETURN(ending, EndingOf(child));
    }
    std::array<pollfd, 2> streams = {{{output.get(), POLLIN, 0}, {errors.get(), POLLIN, 0}}};
    const int wait_ms = output.get() < 0 ? 1 : static_cast<int>(kTick.count());
    const int ready = poll(streams.data(), streams.size(), ending ? 0 : wait_ms);
    const Clock::time_point now = Clock::now();
    silence += std::min<Clock::duration>(now - std::exchange(before, now), 10 * kTick);

    if (streams[1].revents != 0) {
      error_text += ReadSome(errors, buffer);
      error_text.erase(0, error_text.size() - std::min(error_text.size(), kErrorBytes));
    }
    if (streams[0].revents != 0) {
      if (!take(ReadSome(output, buffer))) return Ending{Ending::Kind::kRefused, 0, error_text};
      silence = {};
    }
    if (ending && ready == 0) return Ending{ending->kind, ending->number, error_text};
    if (silence > patience) return Ending{Ending::Kind::kSilent, 0, error_text};
  }
}

}  // namespace

absl::StatusOr<Ending> RunCommand(const std::string& command, std::string_view input,
                                  std::chrono::milliseconds patience,
                                  const std::function<bool(std::string_view)>& take) {
  // The guard leads the process group, and kills it when the lifeline closes, as it does if we die.
  ASSIGN_OR_RETURN(const Pipe lifeline, MakePipe());
  ASSIGN_OR_RETURN(const pid_t guard, Spawn("read line; kill -s KILL 0", {lifeline.read.get()}, 0));
  const absl::Cleanup end_group = [guard] {
    kill(-guard, SIGKILL);
    Reap(guard);
  };

  ASSIGN_OR_RETURN(const Descriptor file, MemoryFile(input));
  ASSIGN_OR_RETURN(Pipe output, MakePipe());
  ASSIGN_OR_RETURN(Pipe errors, MakePipe());
  ASSIGN_OR_RETURN(const pid_t child,
                   Spawn(command, {file.get(), output.write.get(), errors.write.get()}, guard));
  const absl::Cleanup end_child = [child] {
    kill(child, SIGKILL);
    Reap(child);
  };
  output.write.Close();
  errors.write.Close();
  return Follow(child, output.read, errors.read, patience, take);
}

}  // namespace bitrade::query
