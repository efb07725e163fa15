#include <iostream>
#include <string>

#include "cli/flags/command.h"
#include "cli/flags/shared_flags.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/abandoned_copy.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

class BackupCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    DeclareDatabaseFlag(flags, path_).Required();
    flags.Switch(
        "--ignore-locks", ignore_locks_,
        "Copy a database that a dead host has left locked; refused if it is still being written");
    flags.Text("COPY", "FILE", destination_, "The copy, which must not exist yet").Required();
  }

  absl::Status Run() override {
    RETURN_IF_ERROR(ignore_locks_ ? BackUpAbandoned(path_, destination_)
                                  : BackUp(path_, destination_));
    std::cout << "Copied " << path_ << " to " << destination_ << ".\n";
    return absl::OkStatus();
  }

 private:
  std::string path_;
  std::string destination_;
  bool ignore_locks_ = false;
};

const CommandRegistration kBackup = Register<BackupCommand>(
    "backup", "Copy a run's database safely, even while the run goes on",
    "The copy is a run's database like any other: give it to --db to resume from it.\n");

}  // namespace
}  // namespace bitrade
