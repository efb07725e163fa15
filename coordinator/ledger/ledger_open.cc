// How a Ledger comes to own its database, and lets it go.

#include <unistd.h>

#include <filesystem>
#include <random>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/query/search_for.h"
#include "common/util/address.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/histogram_table.h"
#include "coordinator/ledger/ledger.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/run_status.h"
#include "coordinator/ledger/schema.h"
#include "coordinator/ledger/tables.h"

namespace bitrade {
namespace {

absl::StatusOr<RunSpec> NewRun(const std::string& path, const RunRequest& request) {
  if (!request.max_size) {
    return absl::InvalidArgumentError(
        path.empty() ? "give --max-size to start a run, or --db to resume one"
                     : absl::StrCat("there is no run in ", path, "; give --max-size to start one"));
  }
  if (*request.max_size < kMinSize || *request.max_size > kMaxSize) {
    return absl::InvalidArgumentError(absl::StrCat("the maximum size is ", *request.max_size,
                                                   "; choose from ", kMinSize, " to ", kMaxSize));
  }
  const Engine engine = request.engine.value_or(Engine::kSpecies);
  return RunSpec{{engine, LatestRule(engine), *request.max_size},
                 request.query.value_or(Query{}),
                 request.keep_limit.value_or(0)};
}

std::string DescribeKeeping(uint64_t limit) {
  return limit == 0 ? "no --keep" : absl::StrCat("--keep-limit ", limit);
}

absl::Status CheckSameRun(const std::string& path, const RunSpec& run, const RunRequest& request) {
  const auto differs = [&](const std::string& stored, const std::string& asked) {
    return absl::InvalidArgumentError(
        absl::StrCat(path, " holds a run with ", stored, ", but this call has ", asked,
                     "; resume it with --db alone, or name a new file"));
  };
  if (request.max_size && *request.max_size != run.search.max_size) {
    return differs(absl::StrCat("--max-size ", run.search.max_size),
                   absl::StrCat("--max-size ", *request.max_size));
  }
  if (request.engine && *request.engine != run.search.engine) {
    return differs("--engine " + ToString(run.search.engine),
                   "--engine " + ToString(*request.engine));
  }
  if (request.query && *request.query != run.query()) {
    if (ToString(*request.query) == ToString(run.query())) {
      return differs("one version of a property", "another, from a different release");
    }
    return differs(ToString(run.query()), ToString(*request.query));
  }
  if (request.keep_limit && *request.keep_limit != run.keep_limit) {
    return differs(DescribeKeeping(run.keep_limit), DescribeKeeping(*request.keep_limit));
  }
  return absl::OkStatus();
}

absl::Status InUse(const std::string& path, const absl::StatusOr<OwnerRecord>& owner) {
  const bool silent =
      absl::IsAborted(owner.status()) || (owner.ok() && owner->active && !MayBeAlive(*owner));
  if (silent) {
    return absl::FailedPreconditionError(absl::StrCat(
        path, " is locked by another coordinator (",
        owner.ok() ? ToString(*owner) : "in mid-commit",
        ") that shows no sign of life; stop it, or if its host is dead, resume from the copy that "
        "'bitrade backup --ignore-locks' makes"));
  }
  // An owner that has only just started has not yet written its name.
  const std::string who = owner.ok() && owner->active ? ToString(*owner) : "just starting";
  return absl::FailedPreconditionError(absl::StrCat(path, " is in use by another coordinator (",
                                                    who, "); stop it, or use its access file"));
}

absl::StatusOr<OwnerRecord> PeekAtOwner(const std::string& path) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> database, Database::Open(path));
  database->set_lock_timeout(Database::kLongWait);
  return tables::ReadOwner(*database);
}

// Catches a live owner on a file system whose locks do not reach other hosts.
absl::Status WatchForLife(Database& database, const OwnerRecord& owner, absl::Duration wait) {
  const absl::Duration pause = absl::Milliseconds(100);
  for (; wait > absl::ZeroDuration(); wait -= pause) {
    absl::SleepFor(pause);
    ASSIGN_OR_RETURN(const OwnerRecord now, tables::ReadOwner(database));
    if (!now.active) break;
    if (now.beats != owner.beats) return InUse(database.name(), now);
  }
  return absl::OkStatus();
}

absl::Status WriteWhenFree(Database& database, const LedgerOptions& options,
                           absl::FunctionRef<absl::Status()> body) {
  if (!options.while_locked) return database.Write(body);
  database.set_lock_timeout(absl::Seconds(1));
  absl::Status status;
  while (absl::IsAborted(status = database.Write(body))) RETURN_IF_ERROR(options.while_locked());
  return status;
}

uint64_t NewRunId() {
  std::random_device random;
  return std::uniform_int_distribution<uint64_t>(1)(random);
}

}  // namespace

Ledger::Ledger() = default;

absl::StatusOr<std::unique_ptr<Ledger>> Ledger::Open(const std::string& path,
                                                     const RunRequest& request,
                                                     const LedgerOptions& options) {
  const bool existed = access(path.c_str(), F_OK) == 0;
  std::unique_ptr<Ledger> ledger(new Ledger());
  absl::Status status = ledger->Connect(path, request, options);
  if (status.ok()) status = ledger->Claim(request, options);
  if (status.ok()) return ledger;

  if (ledger->lock_ != nullptr && !existed && !ledger->resumed_) {
    ledger->database_.reset();
    unlink(path.c_str());
    unlink((path + "-journal").c_str());
  }
  return absl::IsPermissionDenied(status) ? absl::InvalidArgumentError(status.message()) : status;
}

absl::Status Ledger::Check(const std::string& path, const RunRequest& request) {
  if (path.empty()) return NewRun(path, request).status();
  const absl::Status header = CheckFileHeader(path);
  if (!absl::IsNotFound(header)) RETURN_IF_ERROR(header);
  std::error_code no_file;
  if (std::filesystem::file_size(path, no_file) == 0 || no_file) {
    RETURN_IF_ERROR(NewRun(path, request).status());
    return CheckWritable(path);
  }
  RETURN_IF_ERROR(CheckWritable(path));
  if (OwnerLock::IsHeld(path)) {
    // An owner that hangs or dies in a commit keeps readers out too.
    const absl::StatusOr<OwnerRecord> owner = PeekAtOwner(path);
    if (absl::IsAborted(owner.status())) return InUse(path, owner);
  }
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> database, OpenForReading(path));
  ASSIGN_OR_RETURN(const RunRecord run, tables::ReadRun(*database));
  RETURN_IF_ERROR(CheckSameRun(path, run.spec, request));
  RETURN_IF_ERROR(
      MakeSearch(run.spec.search, run.spec.query(), InstructionSet::kPortable).status());
  ASSIGN_OR_RETURN(const OwnerRecord owner, tables::ReadOwner(*database));
  return OwnerLock::IsHeld(path) ? InUse(path, owner) : absl::OkStatus();
}

absl::Status Ledger::Connect(const std::string& path, const RunRequest& request,
                             const LedgerOptions& options) {
  if (path.empty()) {
    RETURN_IF_ERROR(NewRun(path, request).status());
    ASSIGN_OR_RETURN(database_, Database::OpenInMemory());
    return absl::OkStatus();
  }
  if (options.vfs.empty()) {
    const absl::Status header = CheckFileHeader(path);
    RETURN_IF_ERROR(absl::IsNotFound(header) ? NewRun(path, request).status() : header);
    RETURN_IF_ERROR(CheckWritable(path));
    absl::StatusOr<std::unique_ptr<OwnerLock>> lock = OwnerLock::Acquire(path);
    if (absl::IsAlreadyExists(lock.status())) return InUse(path, PeekAtOwner(path));
    ASSIGN_OR_RETURN(lock_, std::move(lock));
  }
  ASSIGN_OR_RETURN(database_, Database::Open(path, options.vfs));
  return absl::OkStatus();
}

absl::Status Ledger::Claim(const RunRequest& request, const LedgerOptions& options) {
  Database& database = *database_;
  const std::string host = options.host.empty() ? ThisHost() : options.host;
  RETURN_IF_ERROR(database.Read([&] {
    ASSIGN_OR_RETURN(const int version, ReadSchemaVersion(database));
    resumed_ = version != 0;
    return absl::OkStatus();
  }));
  // The run and its owner can be read at every version, so that no refusal comes after a write.
  if (resumed_) {
    ASSIGN_OR_RETURN(run_, tables::ReadRun(database));
    RETURN_IF_ERROR(CheckSameRun(database.name(), run_.spec, request));
    ASSIGN_OR_RETURN(const OwnerRecord owner, tables::ReadOwner(database));
    if (owner.host != host && MayBeAlive(owner)) {
      RETURN_IF_ERROR(WatchForLife(database, owner, options.takeover_wait));
    }
  } else {
    ASSIGN_OR_RETURN(RunSpec spec, NewRun(database.name(), request));
    run_ = {NewRunId(), std::move(spec), absl::FromUnixSeconds(absl::ToUnixSeconds(absl::Now()))};
  }
  ASSIGN_OR_RETURN(
      search_, MakeSearch(run_.spec.search, run_.spec.query(), SupportedInstructionSets().front()));
  ASSIGN_OR_RETURN(expected_, ExpectationOf(run_.spec));

  // A rollback journal needs only file locks, where a write-ahead log needs memory that hosts
  // cannot share. Truncating it, not deleting it, spares the file server two operations a commit.
  RETURN_IF_ERROR(database.Script("PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL"));
  RETURN_IF_ERROR(WriteWhenFree(database, options, [&] {
    RETURN_IF_ERROR(Migrate(database));
    if (!resumed_) RETURN_IF_ERROR(Create());
    ASSIGN_OR_RETURN(totals_, ReadWholeTotals(database));
    ASSIGN_OR_RETURN(const OwnerRecord last, tables::ReadOwner(database));
    owner_ = {last.term + 1, host, getpid(), true, last.beats + 1, absl::Now()};
    return tables::WriteOwner(database, owner_);
  }));
  claimed_ = true;
  max_rows_ = options.max_rows;
  database.set_lock_timeout(options.lock_timeout);
  return absl::OkStatus();
}

absl::Status Ledger::Create() {
  RETURN_IF_ERROR(tables::InsertRun(*database_, run_));
  // If pruning leaves no root, the run is complete as it stands.
  if (search_->Roots().empty()) return absl::OkStatus();
  OpenJob roots;
  ASSIGN_OR_RETURN(roots.id, tables::InsertJob(*database_, 0, search_->Roots()));
  roots.weight = static_cast<double>(expected().TotalClasses());
  RETURN_IF_ERROR(tables::WriteOpenJob(*database_, roots));
  Totals totals;
  totals.open_jobs = 1;
  return tables::WriteTotals(*database_, totals);
}

Ledger::~Ledger() {
  if (!claimed_) return;
  // Only a courtesy: the next owner copes without it.
  if (Write([&] { return database_->Execute("UPDATE owner SET active = 0"); }).ok()) {
    database_->Script("PRAGMA journal_mode = DELETE").IgnoreError();  // Removes the empty journal.
  }
}

}  // namespace bitrade
