#include "common/util/host_limits.h"

#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <latch>
#include <new>
#include <system_error>
#include <thread>
#include <vector>

#include "absl/strings/str_cat.h"

namespace bitrade {
namespace {

constexpr size_t kMiB = size_t{1} << 20;
constexpr size_t kSmallStack = kMiB;
constexpr size_t kFullStack = 8 * kMiB;
constexpr size_t kSpareMemory = 16 * kMiB;
// Each of the allocator's arenas reserves 64 MiB, however little it holds.
constexpr size_t kLimitForEachArena = 512 * kMiB;

// Its executors, timers and pollers. Its pool adds a thread for each CPU, up to the second figure.
constexpr int kGrpcThreads = 7;
constexpr unsigned kLargestGrpcPool = 32;
constexpr int kGrpcDescriptors = 24;  // With those that any process has.

rlim_t Limit(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

rlim_t MemoryLimit() { return std::min(Limit(RLIMIT_AS), Limit(RLIMIT_DATA)); }

size_t StackBytes() {
  pthread_attr_t attributes;
  size_t bytes = kFullStack;
  if (pthread_getattr_default_np(&attributes) != 0) return bytes;
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_destroy(&attributes);
  return bytes;
}

// Without a limit, the size that the user chose with `ulimit -s` stands.
void SetStackBytesIfLimited(size_t bytes) {
  if (MemoryLimit() == RLIM_INFINITY) return;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

bool HasSpareMemory() {
  void* memory = mmap(nullptr, kSpareMemory, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return memory != MAP_FAILED && munmap(memory, kSpareMemory) == 0;
}

std::string MemoryRemedy() {
  if (MemoryLimit() == RLIM_INFINITY) return "give the process more, or use fewer threads";
  return absl::StrCat(
      "raise the limit of ", MemoryLimit() / kMiB, " MiB on ",
      MemoryLimit() == Limit(RLIMIT_AS) ? "address space (ulimit -v)" : "data (ulimit -d)",
      ", or use fewer threads");
}

// Worded in advance, since there may be no memory for that later.
const std::string& OutOfMemoryText() {
  static const std::string kText = "out of memory; " + MemoryRemedy();
  return kText;
}

std::terminate_handler default_terminate = nullptr;

void Terminate() {
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    ExitAtOnce(OutOfMemoryText());
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::resource_unavailable_try_again) {
      ExitAtOnce(std::string(NoMoreThreadsError().message()));
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): the default handler describes it.
  }
  default_terminate();
}

}  // namespace

void LiveWithinHostLimits() {
  if (MemoryLimit() != RLIM_INFINITY) {
    mallopt(M_ARENA_MAX,
            static_cast<int>(std::clamp<rlim_t>(MemoryLimit() / kLimitForEachArena, 1, 1024)));
  }
  SetStackBytesIfLimited(kFullStack);
  OutOfMemoryText();
  default_terminate = std::set_terminate(Terminate);
}

void RaiseFileLimit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

int FileLimit() { return static_cast<int>(std::min<rlim_t>(Limit(RLIMIT_NOFILE), INT_MAX)); }

absl::Status CheckRoomForThreads(int threads) {
  // Only trying tells: the user's other processes count, and so do cgroups.
  std::latch checked(1);
  std::vector<std::jthread> trial;
  trial.reserve(threads);
  absl::Status status;
  try {
    while (std::ssize(trial) < threads) trial.emplace_back([&checked] { checked.wait(); });
    if (!HasSpareMemory()) status = OutOfMemoryError();
  } catch (const std::system_error&) {
    status = NoMoreThreadsError();
  }
  checked.count_down();
  return status;
}

absl::Status MakeRoomForGrpc(int threads, int descriptors) {
  if (FileLimit() < kGrpcDescriptors + descriptors) return OutOfFilesError();
  SetStackBytesIfLimited(kSmallStack);
  const auto pool =
      static_cast<int>(std::clamp(std::thread::hardware_concurrency(), 2U, kLargestGrpcPool));
  return CheckRoomForThreads(kGrpcThreads + pool + threads);
}

FullSizedStacks::FullSizedStacks() : previous_bytes_(StackBytes()) {
  SetStackBytesIfLimited(kFullStack);
}

FullSizedStacks::~FullSizedStacks() { SetStackBytesIfLimited(previous_bytes_); }

absl::Status OutOfMemoryError() { return absl::ResourceExhaustedError(OutOfMemoryText()); }

absl::Status NoMoreThreadsError() {
  if (!HasSpareMemory()) return OutOfMemoryError();
  const rlim_t limit = Limit(RLIMIT_NPROC);
  return absl::ResourceExhaustedError(
      absl::StrCat("cannot start enough threads; raise the limit on processes (ulimit -u",
                   limit == RLIM_INFINITY ? "" : absl::StrCat(", now ", limit),
                   ") or the cgroup's pids.max, or give a lower --threads"));
}

absl::Status OutOfFilesError() {
  return absl::ResourceExhaustedError(absl::StrCat("too many open files; raise the limit of ",
                                                   FileLimit(),
                                                   " (ulimit -n, or LimitNOFILE under systemd)"));
}

void ExitAtOnce(const std::string& message) {
  std::fprintf(stderr, "bitrade: %s\n", message.c_str());
  std::_Exit(1);
}

void SkipDestructorsAtExit() {
  // Handlers run in reverse order, so this one comes first.
  on_exit(
      [](int code, void* /*argument*/) {
        std::fflush(nullptr);
        std::_Exit(code);
      },
      nullptr);
}

}  // namespace bitrade
