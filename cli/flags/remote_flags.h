// The flags of a command that calls a running coordinator. Not thread-safe.

#ifndef CLI_FLAGS_REMOTE_FLAGS_H_
#define CLI_FLAGS_REMOTE_FLAGS_H_

#include <chrono>
#include <memory>

#include "cli/flags/flags.h"
#include "worker/remote_link.h"

namespace bitrade {

// --access-file, which it returns, --connect and --use-proxy.
Flag& DeclareRemoteOptions(Flags& flags, RemoteOptions& options);

// The same and --timeout, for a command that makes single calls.
class RemoteFlags {
 public:
  void Declare(Flags& flags);

  bool given() const { return !options_.access_file.empty(); }
  const std::string& access_file() const { return options_.access_file; }
  CallLimits timeout() const { return {.timeout = timeout_}; }
  // InvalidArgument unless the access file can be read.
  absl::StatusOr<std::unique_ptr<RemoteLink>> Connect() const;

 private:
  RemoteOptions options_;
  std::chrono::nanoseconds timeout_ = std::chrono::seconds(5);
};

}  // namespace bitrade

#endif  // CLI_FLAGS_REMOTE_FLAGS_H_
