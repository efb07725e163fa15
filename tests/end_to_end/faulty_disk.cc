// A library for LD_PRELOAD that makes the disk misbehave while a file exists in the working folder:
//   syncs_hang         a sync in mid-commit makes the file sync_hung, and blocks
//   syncs_fail_slowly  a sync fails after 11 seconds
//   no_locks           every lock is refused with ENOLCK

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>

namespace {

bool Exists(const char* name) { return access(name, F_OK) == 0; }

int Sync(int file) {
  // A commit ends by syncing its emptied journal, which is too late to be in its middle.
  if (struct stat about{}; Exists("syncs_hang") && fstat(file, &about) == 0 && about.st_size > 0) {
    close(creat("sync_hung", 0600));
    while (Exists("syncs_hang")) usleep(20'000);
  }
  if (!Exists("syncs_fail_slowly")) return static_cast<int>(syscall(SYS_fsync, file));
  sleep(11);
  errno = EIO;
  return -1;
}

}  // namespace

// The labels give these the C library's names.
int FaultyFsync(int file) asm("fsync");
int FaultyFdatasync(int file) asm("fdatasync");
int FaultyFcntl(int file, int command, void* argument) asm("fcntl");
int FaultyFcntl64(int file, int command, void* argument) asm("fcntl64");

int FaultyFsync(int file) { return Sync(file); }
int FaultyFdatasync(int file) { return Sync(file); }

int FaultyFcntl(int file, int command, void* argument) {
  if ((command == F_SETLK || command == F_OFD_SETLK) && Exists("no_locks")) {
    errno = ENOLCK;
    return -1;
  }
  return static_cast<int>(syscall(SYS_fcntl, file, command, argument));
}

int FaultyFcntl64(int file, int command, void* argument) {
  return FaultyFcntl(file, command, argument);
}
