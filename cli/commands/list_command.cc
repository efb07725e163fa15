#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <iostream>
#include <optional>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/shared_flags.h"
#include "common/listing/listing.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/ledger_reader.h"

namespace bitrade {
namespace {

absl::Status WriteToStandardOutput(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) == bytes.size() &&
      std::fflush(stdout) == 0) {
    return absl::OkStatus();
  }
  return absl::DataLossError("could not write to standard output: " +
                             std::generic_category().message(errno));
}

class ListCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    flags.Integer("--size", "N", size_, kMinSize, kMaxSize, "List the bitrades with N cells");
    DeclareDatabaseFlag(flags, database_).help = "List the matches that this run kept";
    flags.Switch("--species", options_.species, "One bitrade for each species, not for each class");
    flags.Parsed("--part", "I/M", options_.part, ParsePart, "Only part I of M, counting from 0");
    DeclareConditionFlags(flags, filter_);
    flags.Choice("--format", FormatNames(), format_, "How to write each bitrade").Default(format_);
    DeclareThreadsFlag(flags, threads_);
    instruction_set_.Declare(flags);
  }

  absl::Status Run() override {
    if (size_.has_value() == !database_.empty()) {
      return absl::InvalidArgumentError(
          "give either --size N, to search, or --db FILE, for the matches that a run kept");
    }
    ASSIGN_OR_RETURN(options_.format, ParseFormat(format_));
    if (IsBinary(options_.format) && isatty(STDOUT_FILENO) != 0) {
      return absl::InvalidArgumentError(absl::StrCat(
          format_, " is binary, and standard output is a terminal; send it to a file or a pipe"));
    }
    return size_ ? ListFromSearch(*size_) : ListFromDatabase();
  }

 private:
  absl::Status MakeFilter(int max_size) {
    const absl::StatusOr<Filter> filter = Filter::Make(filter_, max_size);
    if (filter.ok()) options_.filter = *filter;
    return AsWrongCall(filter.status());
  }

  absl::Status ListFromSearch(int size) {
    RETURN_IF_ERROR(MakeFilter(size));
    if (filter_.shape && SphericalSize(*filter_.shape) != size) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the shape ", ToString(*filter_.shape), " means size ", SphericalSize(*filter_.shape),
          " (rows + columns + symbols - 2), not ", size));
    }
    ASSIGN_OR_RETURN(const InstructionSet instruction_set, instruction_set_.Get());
    return ListSize(size, options_, threads_, instruction_set, WriteToStandardOutput);
  }

  absl::Status ListFromDatabase() {
    ASSIGN_OR_RETURN(const std::unique_ptr<LedgerReader> ledger, LedgerReader::Open(database_));
    const RunSpec& run = ledger->run();
    if (run.keep_limit == 0) {
      return absl::InvalidArgumentError(
          "this run keeps no bitrades; start one with --keep, or use list --size N");
    }
    // A run keeps whole species, so its shape must pick out their classes again.
    if (run.filter.shape) {
      if (filter_.shape && filter_.shape != run.filter.shape) {
        return absl::InvalidArgumentError(absl::StrCat(
            "this run keeps only the shape ", ToString(*run.filter.shape), "; leave out --shape"));
      }
      filter_.shape = run.filter.shape;
    }
    RETURN_IF_ERROR(MakeFilter(run.search.max_size));

    // Read first, so that a run which ends in the meantime is never taken for complete.
    ASSIGN_OR_RETURN(const v1::RunStatus status, ledger->ReadStatus());
    if (!status.complete()) {
      std::cerr << "bitrade: the run is unfinished, so these are only the matches found so far\n";
    }
    if (status.kept_truncated()) {
      std::cerr << "bitrade: the run reached its limit of " << run.keep_limit
                << " kept species, so some matches are missing from this list\n";
    }
    return ListCodes([&](const auto& visit) { return ledger->ForEachKept(visit); }, options_,
                     WriteToStandardOutput);
  }

  std::optional<int> size_;
  std::string database_;
  std::string format_ = ToString(Format::kGrid);
  FilterSpec filter_;
  ListingOptions options_;
  int threads_ = 1;
  InstructionSetFlag instruction_set_;
};

const CommandRegistration kList = Register<ListCommand>(
    "list", "Write out the bitrades of one size, or those that a run kept",
    R"(Above size 16 the order varies from call to call, unless --threads is 1.

Examples:
  bitrade list --size 7
  bitrade list --size 12 --shape 4,5,5 --format sage
  bitrade list --size 28 --species --part 0/100 --format planar_code > part0.pc
  bitrade list --db run.db --format jsonl
)");

}  // namespace
}  // namespace bitrade
