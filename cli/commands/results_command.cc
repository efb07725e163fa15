#include <iostream>

#include "cli/flags/command.h"
#include "cli/flags/run_flags.h"
#include "cli/flags/shared_flags.h"
#include "cli/view/results.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

class ResultsCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    DeclareDatabaseFlag(flags, database_).Required();
    DeclareResultFlags(flags, format_);
  }

  absl::Status Run() override {
    RETURN_IF_ERROR(CheckFormat(format_));
    ASSIGN_OR_RETURN(const auto reader, LedgerReader::Open(database_));
    ASSIGN_OR_RETURN(const Totals totals, reader->ReadTotals());
    return PrintResults(reader->run(), totals, format_, std::cout);
  }

  std::string database_;
  CountsFormat format_;
};

const CommandRegistration kResults = Register<ResultsCommand>(
    "results", "Print the counts in a run's database",
    R"(The counts of an unfinished run are marked as such in every format; a b-file is refused.

Examples:
  bitrade results --db run.db --by shape --format csv
  bitrade results --db run.db --format bfile --column species
)");

}  // namespace
}  // namespace bitrade
