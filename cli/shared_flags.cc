#include "cli/shared_flags.h"

#include <cstdlib>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/util/cpus.h"

namespace bitrade {
namespace {

constexpr int kMaxThreads = 4096;
constexpr int kMaxFilterValue = 1000;

absl::StatusOr<Shape> ParseShape(const std::string& text) {
  const absl::Status error = absl::InvalidArgumentError(absl::StrCat(
      "expected the numbers of rows, columns and symbols, each at least 2, as in 3,3,4, not '",
      text, "'"));
  std::vector<int> numbers;
  for (const absl::string_view part : absl::StrSplit(text, ',')) {
    const auto number = ParseInteger(std::string(part), 2, kMaxFilterValue);
    if (!number.ok()) return error;
    numbers.push_back(static_cast<int>(*number));
  }
  if (numbers.size() != 3) return error;
  return Shape{.rows = numbers[0], .columns = numbers[1], .symbols = numbers[2]};
}

}  // namespace

void DeclareFilterFlags(Flags& flags, FilterSpec& filter) {
  flags.Parsed("--shape", "R,C,S", filter.shape, ParseShape,
               "Match bitrades with R rows, C columns and S symbols");
  flags.Integer("--min-automorphisms", "K", filter.min_automorphisms, 1, kMaxFilterValue,
                "Match bitrades with at least K tau-automorphisms");
  flags.Switch("--four-connected", filter.four_connected,
               "Match bitrades whose triangulation is 4-connected");
  flags.Text("--filter", "NAME", filter.name, "Match by a test that is compiled into this binary");
}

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
      .Choice("--instruction-set", {"auto", "avx512", "avx2", "portable"}, name_,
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
