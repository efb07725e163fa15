#include "coordinator/ledger/owner_lock.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/util/address.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

// A process that has just been killed holds its lock until the kernel has taken it apart.
constexpr int kAttempts = 50;
constexpr absl::Duration kPause = absl::Milliseconds(10);

constexpr absl::Duration kSilenceOfTheDead = absl::Minutes(1);

struct flock OwnersByte() {
  struct flock range{};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = (off_t{1} << 30) + 1024;  // Just past SQLite's own locks.
  range.l_len = 1;
  return range;
}

absl::Status CannotWrite(const std::string& path) {
  return absl::InvalidArgumentError(
      absl::StrCat("cannot write ", path, ": ", std::generic_category().message(errno),
                   "; give --db a file in a folder that exists and that you can write"));
}

}  // namespace

std::string CannotLockText(const std::string& path, int error) {
  return absl::StrCat(
      "cannot lock ", path, ": ", std::generic_category().message(error),
      "; put the database on a file system with locks (Lustre needs the mount option flock)");
}

absl::Status CheckWritable(const std::string& path) {
  const std::string folder = (std::filesystem::path(path).parent_path() / ".").string();
  const auto writable = [](const std::string& name) {
    return faccessat(AT_FDCWD, name.c_str(), W_OK, AT_EACCESS) == 0;
  };
  if (writable(folder) && (writable(path) || errno == ENOENT)) return absl::OkStatus();
  return CannotWrite(path);
}

absl::StatusOr<std::unique_ptr<OwnerLock>> OwnerLock::Acquire(const std::string& path) {
  const bool existed = access(path.c_str(), F_OK) == 0;
  const int file = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) return CannotWrite(path);
  std::unique_ptr<OwnerLock> lock(new OwnerLock(file));
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    struct flock range = OwnersByte();
    if (fcntl(file, F_OFD_SETLK, &range) == 0) return lock;
    if (const int error = errno; error != EAGAIN && error != EACCES && error != EINTR) {
      if (!existed) unlink(path.c_str());
      return absl::InvalidArgumentError(CannotLockText(path, error));
    }
    absl::SleepFor(kPause);
  }
  return absl::AlreadyExistsError(absl::StrCat(path, " is locked"));
}

bool OwnerLock::IsHeld(const std::string& path) {
  const OwnerLock probe(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct flock range = OwnersByte();
  return fcntl(probe.file_, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

OwnerLock::~OwnerLock() {
  if (file_ >= 0) close(file_);
}

std::string ToString(const OwnerRecord& owner) {
  return absl::StrCat("process ", owner.process, " on ", Printable(owner.host));
}

bool MayBeAlive(const OwnerRecord& owner) {
  return owner.active && absl::Now() - owner.last_beat < kSilenceOfTheDead;
}

bool IsRunning(const std::string& path, const OwnerRecord& owner) {
  if (!owner.active) return false;
  return OwnerLock::IsHeld(path) || (owner.host != ThisHost() && MayBeAlive(owner));
}

}  // namespace bitrade
