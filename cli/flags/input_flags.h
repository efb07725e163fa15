// The arguments of the commands that read bitrades. Not thread-safe.

#ifndef CLI_FLAGS_INPUT_FLAGS_H_
#define CLI_FLAGS_INPUT_FLAGS_H_

#include <string>

#include "cli/flags/flags.h"
#include "common/files/input_file.h"

namespace bitrade {

// FILE and --input-format.
inline void DeclareInputFlags(Flags& flags, InputFile& file) {
  flags.Text("FILE", "FILE", file.path,
             "One bitrade or many, or a witness itself; - or none for standard input");
  flags.Parsed("--input-format", "FORMAT", file.format, ParseFormat,
               "The format of FILE, as `convert` names them, if it is not to be recognised");
}

}  // namespace bitrade

#endif  // CLI_FLAGS_INPUT_FLAGS_H_
