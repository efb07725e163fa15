#include "cli/flags/shared_flags.h"

#include <cstdlib>

#include "absl/strings/str_cat.h"
#include "common/util/cpus.h"

namespace bitrade {
namespace {

constexpr int kMaxThreads = 4096;

}  // namespace

Flag& DeclareThreadsFlag(Flags& flags, int& threads) {
  threads = AllowedCpus();
  return flags.Integer("--threads", "T", threads, 1, kMaxThreads, "Threads that search")
      .Default("the CPUs that this process may use");
}

Flag& DeclareDatabaseFlag(Flags& flags, std::string& path) {
  return flags.Text("--db", "FILE", path, "The run's database");
}

void InstructionSetFlag::Declare(Flags& flags) {
  flags
      .Choice("--instruction-set", {"auto", "avx512", "avx2", "neon", "portable"}, name_,
              "The search path; all give the same results")
      .Default("$BITRADE_INSTRUCTION_SET, or auto");
}

absl::StatusOr<InstructionSet> InstructionSetFlag::Get() const {
  if (!name_.empty()) return ChooseInstructionSet(name_);
  // NOLINTNEXTLINE(concurrency-mt-unsafe): nothing in the program sets the environment.
  const char* name = std::getenv("BITRADE_INSTRUCTION_SET");
  auto chosen = ChooseInstructionSet(name == nullptr || *name == '\0' ? "auto" : name);
  if (chosen.ok()) return chosen;
  return absl::InvalidArgumentError(
      absl::StrCat("BITRADE_INSTRUCTION_SET: ", chosen.status().message()));
}

}  // namespace bitrade
