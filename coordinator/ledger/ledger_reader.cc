#include "coordinator/ledger/ledger_reader.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <map>
#include <system_error>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/util/address.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/histogram_table.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/run_status.h"
#include "coordinator/ledger/schema.h"
#include "coordinator/ledger/tables.h"

namespace bitrade {
namespace {

constexpr int kRowsPerRead = 4096;

std::string LastError() { return std::generic_category().message(errno); }

// A running coordinator stores its status every second. Another host's clock may be somewhat off.
void MarkIfSilent(const OwnerRecord& owner, v1::RunStatus& status) {
  const double silence = absl::ToDoubleSeconds(absl::Now() - owner.last_beat);
  if (silence < (owner.host == ThisHost() ? 10 : 30)) return;
  for (v1::RunStatus::WorkerStatus& worker : *status.mutable_workers()) {
    worker.set_seconds_since_contact(worker.seconds_since_contact() + silence);
  }
  MarkStalled(silence, "the coordinator has written nothing to the database", status);
}

absl::Status Sync(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const absl::Cleanup close_file = [file] { close(file); };
  // Some file systems cannot sync a folder, and have no need to.
  if (file >= 0 && (fsync(file) == 0 || errno == EINVAL)) return absl::OkStatus();
  return absl::UnavailableError(absl::StrCat("cannot sync ", path, ": ", LastError()));
}

absl::Status CopyInto(Database& source, const std::string& path) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> copy, Database::Open(path));
  // The coordinator waits for the copying, and should not wait for syncs too.
  RETURN_IF_ERROR(copy->Script("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF"));
  RETURN_IF_ERROR(source.CopyTo(*copy));
  RETURN_IF_ERROR(copy->Execute("UPDATE owner SET active = 0"));
  // A backup of a damaged file would be a false comfort.
  return copy->QueryOne("PRAGMA quick_check(1)", {}, [&](Row& row) {
    return row.Bytes() == "ok" ? absl::OkStatus() : source.Damaged("it fails SQLite's check");
  });
}

}  // namespace

LedgerReader::LedgerReader(std::unique_ptr<Database> database, RunRecord run)
    : database_(std::move(database)), run_(std::move(run)) {}

LedgerReader::~LedgerReader() = default;

absl::StatusOr<std::unique_ptr<LedgerReader>> LedgerReader::Open(const std::string& path) {
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database, OpenForReading(path));
  ASSIGN_OR_RETURN(RunRecord run, tables::ReadRun(*database));
  return std::unique_ptr<LedgerReader>(new LedgerReader(std::move(database), std::move(run)));
}

absl::StatusOr<Totals> LedgerReader::ReadTotals() {
  Totals totals;
  RETURN_IF_ERROR(database_->Read([&] {
    ASSIGN_OR_RETURN(totals, ReadWholeTotals(*database_));
    return absl::OkStatus();
  }));
  return totals;
}

absl::StatusOr<v1::RunStatus> LedgerReader::ReadStatus() {
  Totals totals;
  int64_t rows = 0;
  OwnerRecord owner;
  std::string stored;
  std::vector<OpenJob> set_aside;
  RETURN_IF_ERROR(database_->Read([&] {
    ASSIGN_OR_RETURN(totals, tables::ReadTotals(*database_));
    ASSIGN_OR_RETURN(totals.histogram, ReadHistogram(*database_, kMaxRowsShown));
    ASSIGN_OR_RETURN(rows, database_->Integer("SELECT count(*) FROM histogram"));
    ASSIGN_OR_RETURN(owner, tables::ReadOwner(*database_));
    ASSIGN_OR_RETURN(stored, tables::ReadStatus(*database_));
    ASSIGN_OR_RETURN(set_aside, tables::ReadSetAsideJobs(*database_, kMaxSetAsideShown));
    return absl::OkStatus();
  }));

  v1::RunStatus status;
  if (!status.ParseFromString(stored)) status.Clear();  // No count depends on it.
  const bool running = IsRunning(database_->name(), owner);
  if (!running) {
    v1::RunStatus past;
    past.mutable_history()->Swap(status.mutable_history());
    past.set_updated_unix_seconds(status.updated_unix_seconds());
    status = std::move(past);
  }
  status.set_coordinator_running(running);
  status.set_coordinator(ToString(owner));
  ASSIGN_OR_RETURN(const Expectation expected, ExpectationOf(run_.spec));
  FillFromLedger(run_, expected, totals, set_aside, status);
  status.set_histogram_rows(rows);
  if (running && !status.complete()) MarkIfSilent(owner, status);
  return status;
}

absl::Status LedgerReader::ForEachKept(const std::function<bool(const std::string&)>& visit) {
  // A repair stores its job's matches again under new ids. Stopping at today's last id keeps them
  // from being seen twice.
  ASSIGN_OR_RETURN(const int64_t last, database_->Integer("SELECT max(id) FROM kept"));
  std::vector<std::string> codes;
  int64_t id = 0;
  do {
    codes.clear();
    RETURN_IF_ERROR(
        database_->Query("SELECT id, code FROM kept WHERE id > ? AND id <= ? ORDER BY id LIMIT ?",
                         {id, last, kRowsPerRead}, [&](Row& row) {
                           id = row.Integer();
                           codes.emplace_back(row.Bytes());
                           return absl::OkStatus();
                         }));
    for (const std::string& code : codes) {
      if (!visit(code)) return absl::OkStatus();
    }
  } while (!codes.empty());
  return absl::OkStatus();
}

absl::StatusOr<std::vector<WorkerShare>> LedgerReader::ReadWorkerShares() {
  // A piece at a time, so that a coordinator can commit in between.
  ASSIGN_OR_RETURN(const int64_t last, database_->Integer("SELECT max(id) FROM results"));
  std::map<int64_t, uint64_t> jobs;
  for (int64_t id = 0; id < last; id += kRowsPerRead) {
    RETURN_IF_ERROR(database_->Query(
        "SELECT worker, count(*) FROM results WHERE id > ? AND id <= ? GROUP BY worker",
        {id, std::min(id + kRowsPerRead, last)}, [&](Row& row) {
          const int64_t worker = row.Integer();
          jobs[worker] += row.Unsigned();
          return absl::OkStatus();
        }));
  }
  std::vector<WorkerShare> shares;
  RETURN_IF_ERROR(database_->Query(
      "SELECT id, name, build FROM workers ORDER BY name, build", {}, [&](Row& row) {
        if (const auto count = jobs.find(row.Integer()); count != jobs.end()) {
          shares.push_back({std::string(row.Bytes()), std::string(row.Bytes()), count->second});
        }
        return absl::OkStatus();
      }));
  return shares;
}

absl::Status BackUp(const std::string& path, const std::string& destination) {
  ASSIGN_OR_RETURN(const std::unique_ptr<Database> source, OpenForReading(path));
  if (destination.ends_with("-journal")) {
    return absl::InvalidArgumentError(absl::StrCat(
        "SQLite could take ", destination, " for a journal and delete it; choose another name"));
  }
  // SQLite would play a leftover journal back into the copy.
  for (const std::string& taken : {destination, destination + "-journal"}) {
    std::error_code ignored;
    if (std::filesystem::exists(std::filesystem::symlink_status(taken, ignored))) {
      return absl::InvalidArgumentError(absl::StrCat(taken, " exists; name a new file"));
    }
  }
  const std::string partial = absl::StrCat(destination, ".partial-", getpid());
  const int file = open(partial.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) {
    return absl::InvalidArgumentError(absl::StrCat("cannot write ", destination, ": ", LastError(),
                                                   "; choose a folder that you can write"));
  }
  close(file);
  const absl::Cleanup remove_partial = [&] { unlink(partial.c_str()); };
  RETURN_IF_ERROR(CopyInto(*source, partial));
  RETURN_IF_ERROR(Sync(partial));
  if (rename(partial.c_str(), destination.c_str()) != 0) {
    return absl::UnavailableError(absl::StrCat("cannot write ", destination, ": ", LastError()));
  }
  const std::filesystem::path folder = std::filesystem::path(destination).parent_path();
  return Sync(folder.empty() ? "." : folder.string());
}

}  // namespace bitrade
