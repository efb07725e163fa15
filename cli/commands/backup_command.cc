#include <iostream>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/shared_flags.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

class BackupCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    DeclareDatabaseFlag(flags, path_).Required();
    flags.Text("COPY", "FILE", destination_, "The copy, which must not exist yet").Required();
  }

  absl::Status Run() override {
    RETURN_IF_ERROR(BackUp(path_, destination_));
    std::cout << "Copied " << path_ << " to " << destination_ << ".\n";
    return absl::OkStatus();
  }

 private:
  std::string path_;
  std::string destination_;
};

const CommandRegistration kBackup = Register<BackupCommand>(
    "backup", "Copy a run's database safely, even while the run goes on",
    "The copy is a run's database like any other: give it to --db to resume from it.\n");

}  // namespace
}  // namespace bitrade
