// Marks a database as a coordinator's for as long as the process lives. The kernel drops the lock
// however the process ends, though an NFSv3 server keeps that of a host that has died. It locks one
// byte of the database itself, which SQLite does not use, so every name for the file meets the same
// lock.
//
// Closing any descriptor of a file drops the process's SQLite locks on it, so no other thread may
// be in a transaction on the same file when an OwnerLock ends or IsHeld is called.

#ifndef COORDINATOR_LEDGER_OWNER_LOCK_H_
#define COORDINATOR_LEDGER_OWNER_LOCK_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "coordinator/ledger/records.h"

namespace bitrade {

class OwnerLock {
 public:
  // Makes an empty file if there is none. AlreadyExists if another holds the lock, and
  // InvalidArgument if the file cannot be written or locked.
  static absl::StatusOr<std::unique_ptr<OwnerLock>> Acquire(const std::string& path);

  static bool IsHeld(const std::string& path);

  OwnerLock(const OwnerLock&) = delete;
  OwnerLock& operator=(const OwnerLock&) = delete;
  ~OwnerLock();

 private:
  explicit OwnerLock(int file) : file_(file) {}

  int file_;
};

// Says that the file system refused a lock, with this errno value, and what to do.
std::string CannotLockText(const std::string& path, int error);

// InvalidArgument unless this process may write `path`, if it exists, and a journal beside it.
absl::Status CheckWritable(const std::string& path);

// As in "process 4711 on node17".
std::string ToString(const OwnerRecord& owner);

// Whether an owner that did not exit cleanly gave a sign of life lately, as far as two hosts' wall
// clocks can tell.
bool MayBeAlive(const OwnerRecord& owner);

// A reader's best guess at whether `owner` still has the database at `path` open.
bool IsRunning(const std::string& path, const OwnerRecord& owner);

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_OWNER_LOCK_H_
