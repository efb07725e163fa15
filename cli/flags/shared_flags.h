// Flags that several commands take, so that each is spelt and explained once. Not thread-safe.

#ifndef CLI_FLAGS_SHARED_FLAGS_H_
#define CLI_FLAGS_SHARED_FLAGS_H_

#include <string>

#include "absl/status/statusor.h"
#include "cli/flags/flags.h"
#include "common/search/instruction_set.h"

namespace bitrade {

// --threads. Sets `threads` to the default: the CPUs that this process is allowed to use.
Flag& DeclareThreadsFlag(Flags& flags, int& threads);

// --db, the run's database file.
Flag& DeclareDatabaseFlag(Flags& flags, std::string& path);

// --instruction-set, which overrides the environment variable BITRADE_INSTRUCTION_SET.
class InstructionSetFlag {
 public:
  void Declare(Flags& flags);

  // InvalidArgument if the choice is unknown or this processor cannot run it.
  absl::StatusOr<InstructionSet> Get() const;

 private:
  std::string name_;
};

}  // namespace bitrade

#endif  // CLI_FLAGS_SHARED_FLAGS_H_
