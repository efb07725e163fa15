// The flags that name a run's credentials, for `coordinator` and `credentials`. Not thread-safe.

#ifndef CLI_FLAGS_ACCESS_FLAGS_H_
#define CLI_FLAGS_ACCESS_FLAGS_H_

#include "cli/flags/flags.h"
#include "coordinator/service/access_files.h"

namespace bitrade {

struct AccessFlags {
  Flag& access_file;
  Flag& key_file;
};

inline AccessFlags DeclareAccessFlags(Flags& flags, AccessOptions& options) {
  const AccessFlags declared{
      flags.Text("--access-file", "FILE", options.access_file,
                 "Where to write the address, token and certificate for workers"),
      flags.Text("--key-file", "FILE", options.key_file,
                 "The coordinator's private key and tokens; made if it is missing")};
  flags.Text("--status-access-file", "FILE", options.status_access_file,
             "Also write an access file that allows nothing but reading the status");
  flags.Switch("--plaintext", options.plaintext, "Do without TLS. The token is still needed");
  return declared;
}

}  // namespace bitrade

#endif  // CLI_FLAGS_ACCESS_FLAGS_H_
