// bitrade-slurm, which runs a search on a Slurm cluster. It is the bitrade binary under another
// name, and is both the user's command and the program that each job starts. Not thread-safe.

#ifndef LAUNCHER_LAUNCHER_H_
#define LAUNCHER_LAUNCHER_H_

namespace bitrade::launcher {

// Whether the binary was started under the launcher's name.
bool IsCalled(int argc, const char* const* argv);

// Does all that main() would, and returns the exit code.
int Main(int argc, const char* const* argv);

}  // namespace bitrade::launcher

#endif  // LAUNCHER_LAUNCHER_H_
