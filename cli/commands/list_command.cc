#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <iostream>
#include <optional>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "cli/flags/command.h"
#include "cli/flags/query_flags.h"
#include "cli/flags/shared_flags.h"
#include "common/formats/writer.h"
#include "common/listing/listing.h"
#include "common/query/property.h"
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

std::vector<std::string> AllFormatNames() {
  std::vector<std::string> names = FormatNames();
  for (const std::string& name : DissectionFormatNames()) {
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

// A run keeps whole species. Whether its expression tells apart what one species holds.
bool PicksWithinSpecies(const Query& query) {
  return !query.where.empty() && std::ranges::any_of(query.property_versions, [](const auto& used) {
    const auto property = FindProperty(used.first);
    return !property.ok() || (*property)->scope != Scope::kSpecies;
  });
}

class ListCommand : public Command {
 public:
  void DeclareFlags(Flags& flags) override {
    flags.Integer("--size", "N", size_, kMinSize, kMaxSize, "List the bitrades with N cells");
    DeclareDatabaseFlag(flags, database_).help = "List the matches that this run kept";
    flags.Switch("--species", options_.species, "One bitrade for each species, not for each class");
    flags.Parsed("--part", "I/M", options_.part, ParsePart, "Only part I of M, counting from 0");
    DeclareConditionFlags(flags, query_);
    DeclareProgramFlags(flags, programs_);
    flags.Switch("--dissections", query_.dissections,
                 "List the triangle dissections with N pieces");
    flags.Choice("--format", AllFormatNames(), format_, "How to write each one")
        .Default("grid; line for dissections");
    flags.Switch("--dual", options_.dual,
                 "Write the dual cubic graph, in a format that holds graphs");
    DeclareThreadsFlag(flags, threads_);
    instruction_set_flag_.Declare(flags);
  }

  absl::Status Run() override {
    if (size_.has_value() == !database_.empty()) {
      return absl::InvalidArgumentError(
          "give either --size N, to search, or --db FILE, for the matches that a run kept");
    }
    ASSIGN_OR_RETURN(instruction_set_, instruction_set_flag_.Get());
    return size_ ? ListFromSearch(*size_) : ListFromDatabase();
  }

 private:
  absl::Status ChooseFormat() {
    if (query_.dissections) {
      if (options_.species || options_.dual) {
        return absl::InvalidArgumentError(
            "--species and --dual are for bitrades, not for --dissections");
      }
      if (!format_.empty()) {
        ASSIGN_OR_RETURN(options_.dissection_format, ParseDissectionFormat(format_));
      }
      return absl::OkStatus();
    }
    if (!format_.empty()) {
      ASSIGN_OR_RETURN(options_.format, ParseFormat(format_));
    }
    if (IsBinary(options_.format) && isatty(STDOUT_FILENO) != 0) {
      return absl::InvalidArgumentError(absl::StrCat(
          format_, " is binary, and standard output is a terminal; send it to a file or a pipe"));
    }
    return CheckWriteOptions({options_.format, options_.dual});
  }

  absl::Status Prepare(int max_size) {
    RETURN_IF_ERROR(ChooseFormat());
    const auto question = Question::Compile(query_, max_size, programs_, instruction_set_);
    if (question.ok()) options_.question = *question;
    return AsWrongCall(question.status());
  }

  absl::Status ListFromSearch(int size) {
    RETURN_IF_ERROR(Prepare(size));
    if (query_.shape && SphericalSize(*query_.shape) != size) {
      return absl::InvalidArgumentError(absl::StrCat(
          "the shape ", ToString(*query_.shape), " means size ", SphericalSize(*query_.shape),
          " (rows + columns + symbols - 2), not ", size));
    }
    return ListSize(size, options_, threads_, instruction_set_, WriteToStandardOutput);
  }

  // Adds the run's own conditions, where they must pick among what a kept species holds.
  absl::Status AddConditionsOf(const Query& run) {
    if (run.shape) {
      if (query_.shape && query_.shape != run.shape) {
        return absl::InvalidArgumentError(absl::StrCat(
            "this run keeps only the shape ", ToString(*run.shape), "; leave out --shape"));
      }
      query_.shape = run.shape;
    }
    if (query_.dissections && !run.dissections) {
      return absl::InvalidArgumentError(
          "this run keeps bitrades; for their dissections, pipe the list to 'bitrade convert "
          "--dissections'");
    }
    query_.dissections = run.dissections;
    if (!PicksWithinSpecies(run)) return absl::OkStatus();
    if (query_.where.empty()) {
      query_.where = run.where;
      return absl::OkStatus();
    }
    // Alone first, so that an error points into what the user typed.
    RETURN_IF_ERROR(Prepare(kMaxSize));
    query_.where = absl::StrCat("(", run.where, ") and (", query_.where, ")");
    return absl::OkStatus();
  }

  absl::Status ListFromDatabase() {
    ASSIGN_OR_RETURN(const std::unique_ptr<LedgerReader> ledger, LedgerReader::Open(database_));
    const RunSpec& run = ledger->run();
    if (run.keep_limit == 0) {
      return absl::InvalidArgumentError(
          "this run keeps no bitrades; start one with --keep, or use list --size N");
    }
    RETURN_IF_ERROR(AddConditionsOf(run.query()));
    RETURN_IF_ERROR(Prepare(run.search.max_size));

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
  std::string format_;
  Query query_;
  Programs programs_;
  ListingOptions options_;
  int threads_ = 1;
  InstructionSetFlag instruction_set_flag_;
  InstructionSet instruction_set_ = InstructionSet::kPortable;
};

const CommandRegistration kList = Register<ListCommand>(
    "list", "Write out the bitrades of one size, or those that a run kept",
    R"(Above size 16 the order varies from call to call, unless --threads is 1.

Examples:
  bitrade list --size 7
  bitrade list --size 12 --shape 4,5,5 --format sage
  bitrade list --size 28 --species --part 0/100 --format planar_code > part0.pc
  bitrade list --size 30 --where 'max_degree <= 6' --species --format graph6 --dual
  bitrade list --size 15 --dissections --where perfect --format jsonl
  bitrade list --db run.db --format jsonl
)");

}  // namespace
}  // namespace bitrade
