// Lives within the limits that a host sets on memory, threads and open files, or names the one that
// is too low. Every error here is ResourceExhausted. Thread-safe, unless a function says otherwise.

#ifndef COMMON_UTIL_HOST_LIMITS_H_
#define COMMON_UTIL_HOST_LIMITS_H_

#include <cstddef>
#include <string>

#include "absl/status/status.h"

namespace bitrade {

// Call first in main. Keeps the allocator within a limit on address space, and makes a shortage of
// memory or threads that nothing catches end the process with its name and status 1.
void LiveWithinHostLimits();

// Raises the limit on open files as far as this process may.
void RaiseFileLimit();

// The limit on open files now. Every descriptor is less than this.
int FileLimit();

// Whether `threads` more threads can run now, with memory to spare for their work.
absl::Status CheckRoomForThreads(int threads);

// Call before using gRPC, which hangs or aborts when it cannot have a thread or a descriptor.
// Checks for those that it needs and for the caller's own, and makes the stacks of new threads
// small if address space is limited.
absl::Status MakeRoomForGrpc(int threads, int descriptors = 0);

// While one exists, new threads get full-sized stacks, as a user's filter may need. Not
// thread-safe.
class FullSizedStacks {
 public:
  FullSizedStacks();
  FullSizedStacks(const FullSizedStacks&) = delete;
  FullSizedStacks& operator=(const FullSizedStacks&) = delete;
  ~FullSizedStacks();

 private:
  size_t previous_bytes_;
};

// Each names the limit and the remedy. Ask for the second while the other threads still exist.
absl::Status OutOfMemoryError();
absl::Status NoMoreThreadsError();
absl::Status OutOfFilesError();

// Prints `message` as main would and exits with status 1, for when a hung thread bars the way
// there.
[[noreturn]] void ExitAtOnce(const std::string& message);

// Makes the process exit without destroying static objects, which a hung thread may yet use.
void SkipDestructorsAtExit();

}  // namespace bitrade

#endif  // COMMON_UTIL_HOST_LIMITS_H_
