// The command line of bitrade-slurm. It is read here, and not by cli/, because most of it is passed
// on unread to sbatch or to `bitrade coordinator`. Thread-safe.

#ifndef LAUNCHER_CALL_H_
#define LAUNCHER_CALL_H_

#include <string>

#include "absl/status/statusor.h"
#include "launcher/system.h"

namespace bitrade::launcher {

struct Call {
  std::string command;  // "submit", "add", "status", "cancel" or "help".
  std::string folder;
  std::string binary;  // Empty for the default.
  int workers = 10;
  bool json = false;

  // Options of sbatch.
  Words shared_sbatch;
  Words coordinator_sbatch;
  Words worker_sbatch;

  // Options of `bitrade coordinator` and of `bitrade worker`.
  Words coordinator_arguments;
  Words worker_arguments;
};

// `arguments` follow the program's name. `inherited` are sbatch options that the environment
// implies, which those in `arguments` override. Errors are InvalidArgument.
absl::StatusOr<Call> ParseCall(const Words& arguments, const Words& inherited = {});

// In the layout that cli/help.h describes.
const char* HelpText();

}  // namespace bitrade::launcher

#endif  // LAUNCHER_CALL_H_
