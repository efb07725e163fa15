// The arguments of the commands that read bitrades. Not thread-safe.

#ifndef CLI_FLAGS_INPUT_FLAGS_H_
#define CLI_FLAGS_INPUT_FLAGS_H_

#include <string>

#include "cli/flags/flags.h"
#include "cli/flags/query_flags.h"
#include "common/files/input_file.h"

namespace bitrade {

// FILE, --input-format, and the flags that choose among its records.
inline void DeclareInputFlags(Flags& flags, InputFile& file) {
  flags.Text("FILE", "FILE", file.path,
             "Bitrades or dissections, or a witness itself; - or none for standard input");
  flags.Parsed("--input-format", "FORMAT", file.format, ParseFormat,
               "The format of FILE, as `convert` names them, if it is not to be recognised");
  DeclareConditionFlags(flags, file.query);
  DeclareProgramFlags(flags, file.programs);
  flags.Switch("--dissections", file.query.dissections,
               "Replace each bitrade by the triangle dissections that it gives");
}

}  // namespace bitrade

#endif  // CLI_FLAGS_INPUT_FLAGS_H_
