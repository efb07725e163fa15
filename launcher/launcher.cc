#include "launcher/launcher.h"

#include <unistd.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "launcher/call.h"
#include "launcher/commands.h"
#include "launcher/jobs.h"
#include "launcher/report.h"

namespace bitrade::launcher {
namespace {

namespace fs = std::filesystem;

// Slurm's commands also take options from the environment. Those that the launcher must know of are
// returned as options of sbatch. They are removed, as are any that would hide some of a run's jobs.
Words TakeSlurmVariables() {
  constexpr std::array<std::pair<const char*, const char*>, 6> kOptions = {{
      {"SLURM_CLUSTERS", "--clusters"},
      {"SBATCH_CLUSTERS", "--clusters"},
      {"SBATCH_MEM_PER_NODE", "--mem"},
      {"SBATCH_MEM_PER_CPU", "--mem-per-cpu"},
      {"SBATCH_MEM_PER_GPU", "--mem-per-gpu"},
      {"SBATCH_EXCLUSIVE", "--exclusive"},
  }};
  Words options;
  Words names;
  for (const auto& [name, option] : kOptions) {
    const std::string value = Environment(name);
    if (value.empty()) continue;
    options.push_back(value == "exclusive" ? option : absl::StrCat(option, "=", value));
    names.emplace_back(name);
  }
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string setting = *entry;
    if (setting.starts_with("SQUEUE_") || setting.starts_with("SCANCEL_")) {
      names.push_back(setting.substr(0, setting.find('=')));
    }
  }
  for (const std::string& name : names) unsetenv(name.c_str());
  return options;
}

bool IsProgram(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

// The first program of that name in the folders of PATH, or nothing.
fs::path OnPath(const char* name) {
  const Words folders = absl::StrSplit(Environment("PATH"), ':');
  for (const fs::path folder : folders) {
    if (IsProgram(folder / name)) return folder / name;
  }
  return {};
}

absl::StatusOr<std::string> FindBinary(fs::path binary) {
  std::error_code ignored;
  if (binary.empty()) {
    const fs::path self = fs::read_symlink("/proc/self/exe", ignored);
    binary = self.parent_path() / "bitrade";
    if (!IsProgram(binary)) binary = OnPath("bitrade");
    // The launcher is a whole bitrade, and its copy will have that name.
    if (binary.empty()) binary = self;
  }
  if (!IsProgram(binary)) return absl::InvalidArgumentError(binary.string() + " is not a program");
  return fs::absolute(binary, ignored).string();
}

absl::Status RunCommand(const Words& arguments, const Words& inherited) {
  auto call = ParseCall(arguments, inherited);
  if (!call.ok()) {
    return absl::InvalidArgumentError(
        absl::StrCat(call.status().message(), "; see bitrade-slurm --help"));
  }
  if (call->command == "help") {
    std::cout << HelpText();
    return absl::OkStatus();
  }
  if (call->command == "status") return PrintReport(RealSystem(), *call, std::cout);
  if (OnPath("sbatch").empty()) {
    return absl::FailedPreconditionError(
        "found no sbatch; run this on a login node of the cluster");
  }
  if (call->command == "cancel") return Cancel(RealSystem(), *call);
  if (call->command == "add") return Add(RealSystem(), *call, std::cout);
  ASSIGN_OR_RETURN(call->binary, FindBinary(call->binary));
  return Submit(RealSystem(), *call, std::cout);
}

}  // namespace

bool IsCalled(int argc, const char* const* argv) {
  return argc > 0 && fs::path(argv[0]).filename() == "bitrade-slurm";
}

int Main(int argc, const char* const* argv) {
  const Words arguments(argv + 1, argv + argc);
  const Words inherited = TakeSlurmVariables();
  if (argc > 1 && (arguments[0] == "coordinator-job" || arguments[0] == "worker-job")) {
    const auto job = arguments[0] == "worker-job" ? WorkerJob : CoordinatorJob;
    return job(RealSystem(), Allocation::FromEnvironment(), Words(argv + 2, argv + argc));
  }
  absl::Status status = RunCommand(arguments, inherited);
  if (!std::cout.flush()) status.Update(absl::DataLossError("could not write to standard output"));
  if (status.ok()) return 0;
  std::cerr << "bitrade-slurm: " << Printable(std::string(status.message())) << '\n';
  return absl::IsInvalidArgument(status) ? 2 : 1;
}

}  // namespace bitrade::launcher
