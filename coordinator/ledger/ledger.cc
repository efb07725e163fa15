#include "coordinator/ledger/ledger.h"

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/util/status_macros.h"
#include "common/util/text.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/histogram_table.h"
#include "coordinator/ledger/owner_lock.h"
#include "coordinator/ledger/tables.h"

namespace bitrade {
namespace {

// What a transaction that finishes jobs works on.
struct Books {
  Database& database;
  uint64_t keep_limit;
  Totals& totals;
  HistogramChange& histogram;
};

// Takes a job's result out of the ledger, and returns it. Its children stay.
absl::StatusOr<ResultRecord> Withdraw(const Books& books, JobId job) {
  const auto& [database, keep_limit, totals, histogram] = books;
  ASSIGN_OR_RETURN(std::optional<ResultRecord> old, tables::ReadResult(database, job));
  if (!old) return database.Damaged(absl::StrCat("job ", job, " has lost its result"));
  RETURN_IF_ERROR(database.Execute("DELETE FROM results WHERE job = ?", {job}));
  RETURN_IF_ERROR(database.Execute("DELETE FROM kept WHERE job = ?", {job}));
  RETURN_IF_ERROR(histogram.Withdraw(job, old->counts.histogram));
  Subtract(old->counts, totals);
  totals.kept_species -= old->kept;
  totals.search_micros -= old->search_micros;
  --totals.finished_jobs;
  return *std::move(old);
}

// Stores a result and its children. `record` comes with what the job handed back before.
absl::Status Enter(const Books& books, Completion& completion, ResultRecord& record) {
  const auto& [database, keep_limit, totals, histogram] = books;
  for (ChildJob& child : completion.children) {
    ASSIGN_OR_RETURN(child.state.id, tables::InsertJob(database, completion.job, child.nodes));
    RETURN_IF_ERROR(tables::WriteOpenJob(database, child.state));
    record.handed_back += child.nodes.size();
    record.handed_back_digest += DigestOfSet(child.nodes);
    ++totals.open_jobs;
  }
  const JobResult& result = completion.result;
  for (const std::string& code : result.kept) {
    if (totals.kept_species >= keep_limit) break;
    RETURN_IF_ERROR(
        database.Execute("INSERT INTO kept(job, code) VALUES(?, ?)", {completion.job, Blob{code}}));
    ++record.kept;
    record.kept_digest += Digest(code);
    ++totals.kept_species;
  }
  record.worker = completion.worker;
  record.build = completion.build;
  record.token = completion.token;
  record.search_micros = absl::ToInt64Microseconds(result.elapsed);
  record.counts = result.counts();
  RETURN_IF_ERROR(histogram.Enter(completion.job, result.histogram));
  Add(record.counts, totals);
  totals.search_micros += record.search_micros;
  ++totals.finished_jobs;
  return tables::InsertResult(database, completion.job, record);
}

absl::Status Replace(const Books& books, Completion& completion) {
  const auto& [database, keep_limit, totals, histogram] = books;
  ASSIGN_OR_RETURN(std::vector<std::string> old_kept, tables::ReadKept(database, completion.job));
  ASSIGN_OR_RETURN(const ResultRecord old, Withdraw(books, completion.job));
  ResultRecord record;
  record.handed_back = old.handed_back;
  record.handed_back_digest = old.handed_back_digest;
  RETURN_IF_ERROR(Enter(books, completion, record));

  // At the limit, the old result may have kept only some of its matches.
  std::vector<std::string> new_kept = completion.result.kept;
  std::ranges::sort(old_kept);
  std::ranges::sort(new_kept);
  completion.changed = record.counts != old.counts || !completion.children.empty() ||
                       !std::ranges::includes(new_kept, old_kept);
  --totals.repairs_pending;
  ++totals.repairs_done;
  totals.repairs_changed += completion.changed ? 1 : 0;
  return database.Execute("INSERT INTO repairs VALUES(NULL, ?, ?, ?, ?)",
                          {completion.job, old.worker_id, record.worker_id, completion.changed});
}

absl::StatusOr<OpenJob> RequireOpen(Database& database, JobId job) {
  ASSIGN_OR_RETURN(std::optional<OpenJob> open, tables::ReadOpenJob(database, job));
  if (!open) return database.Damaged(absl::StrCat("job ", job, " is no longer open"));
  return *std::move(open);
}

// The selected jobs, each with the name of the worker that did it.
absl::StatusOr<std::map<JobId, std::string>> Select(Database& database,
                                                    const RepairSelection& selection) {
  std::map<JobId, std::string> jobs;
  const auto select = [&](const char* sql, const SqlValue& argument, const std::string& if_none) {
    bool any = false;
    RETURN_IF_ERROR(database.Query(sql, {argument}, [&](Row& row) {
      const JobId job = row.Integer();
      jobs[job] = row.Bytes();
      any = true;
      return absl::OkStatus();
    }));
    return any ? absl::OkStatus() : absl::InvalidArgumentError(if_none);
  };
  for (const JobId job : selection.jobs) {
    RETURN_IF_ERROR(select(
        "SELECT job, name FROM results LEFT JOIN workers ON workers.id = worker WHERE job = ?", job,
        absl::StrCat("job ", job, " is not a finished job of this run")));
  }
  const std::string hint = "'; `bitrade repair --db FILE --list` shows who did what";
  if (!selection.worker.empty()) {
    RETURN_IF_ERROR(
        select("SELECT job, name FROM results CROSS JOIN workers ON workers.id = worker "
               "WHERE instr(name || ':', ? || ':') = 1",
               selection.worker,
               "no finished job is by the worker '" + Printable(selection.worker) + hint));
  }
  if (!selection.build.empty()) {
    RETURN_IF_ERROR(select(
        "SELECT job, name FROM results CROSS JOIN workers ON workers.id = worker WHERE build = ?",
        selection.build, "no finished job is by the build '" + Printable(selection.build) + hint));
  }
  return jobs;
}

}  // namespace

absl::StatusOr<std::vector<OpenJob>> Ledger::ReadOpenJobs() {
  ASSIGN_OR_RETURN(std::vector<OpenJob> jobs, tables::ReadOpenJobs(*database_));
  if (jobs.size() == totals_.open_jobs) return jobs;
  return database_->Damaged(
      absl::StrCat("it lists ", jobs.size(), " open jobs of ", totals_.open_jobs));
}

absl::StatusOr<JobRecord> Ledger::ReadJob(JobId job) {
  JobRecord record;
  RETURN_IF_ERROR(database_->Read([&] {
    ASSIGN_OR_RETURN(record, tables::ReadJob(*database_, job));
    return absl::OkStatus();
  }));
  return record;
}

absl::StatusOr<bool> Ledger::FinishedBy(JobId job, uint64_t token) {
  ASSIGN_OR_RETURN(
      const int64_t count,
      database_->Integer("SELECT 1 FROM results WHERE job = ? AND token = ?", {job, token}));
  return count != 0;
}

absl::StatusOr<std::string> Ledger::ReadStatus() { return tables::ReadStatus(*database_); }

absl::Status Ledger::Write(absl::FunctionRef<absl::Status()> body) {
  return database_->Write([&] {
    ASSIGN_OR_RETURN(const OwnerRecord owner, tables::ReadOwner(*database_));
    if (owner.term == owner_.term) return body();
    return absl::FailedPreconditionError(absl::StrCat("another coordinator (", ToString(owner),
                                                      ") has taken over ", database_->name()));
  });
}

absl::Status Ledger::WriteWithTotals(absl::FunctionRef<absl::Status(Totals&)> body) {
  // The histogram may be large, so it is set aside rather than copied.
  Histogram histogram = std::exchange(totals_.histogram, {});
  Totals totals = totals_;
  totals_.histogram = std::move(histogram);
  RETURN_IF_ERROR(Write([&] {
    RETURN_IF_ERROR(body(totals));
    totals.histogram.clear();
    return tables::WriteTotals(*database_, totals);
  }));
  totals.histogram = std::move(totals_.histogram);
  totals_ = std::move(totals);
  return absl::OkStatus();
}

absl::Status Ledger::Finish(std::span<Completion> completions) {
  Database& database = *database_;
  HistogramChange histogram(database, totals_.histogram);
  RETURN_IF_ERROR(WriteWithTotals([&](Totals& totals) {
    const Books books{database, run().keep_limit, totals, histogram};
    for (Completion& completion : completions) {
      ASSIGN_OR_RETURN(const OpenJob open, RequireOpen(database, completion.job));
      RETURN_IF_ERROR(database.Execute("DELETE FROM open_jobs WHERE job = ?", {open.id}));
      --totals.open_jobs;
      totals.set_aside_jobs -= open.set_aside ? 1 : 0;
      ResultRecord record;
      RETURN_IF_ERROR(open.repair ? Replace(books, completion) : Enter(books, completion, record));
    }
    ASSIGN_OR_RETURN(const size_t rows, histogram.Write());
    if (rows <= std::max(max_rows_, totals_.histogram.size())) return absl::OkStatus();
    return absl::FailedPreconditionError(
        absl::StrCat("the histogram would pass its limit of ", max_rows_,
                     " rows, so the run has stopped, with nothing lost; go on with a larger "
                     "--max-rows, or start "
                     "a run with a narrower --where or fewer properties in --count-by"));
  }));
  for (auto& [key, row] : histogram.changed()) {
    if (row.empty()) {
      totals_.histogram.erase(key);
    } else {
      totals_.histogram[key] = std::move(row);
    }
  }
  return absl::OkStatus();
}

absl::Status Ledger::Update(std::span<const OpenJob> jobs) {
  return WriteWithTotals([&](Totals& totals) {
    for (const OpenJob& job : jobs) {
      ASSIGN_OR_RETURN(const OpenJob old, RequireOpen(*database_, job.id));
      totals.set_aside_jobs += (job.set_aside ? 1 : 0) - (old.set_aside ? 1 : 0);
      RETURN_IF_ERROR(tables::WriteOpenJob(*database_, job));
    }
    return absl::OkStatus();
  });
}

absl::StatusOr<std::vector<OpenJob>> Ledger::QueueRepairs(const RepairSelection& selection) {
  std::vector<OpenJob> queued;
  RETURN_IF_ERROR(WriteWithTotals([&](Totals& totals) {
    ASSIGN_OR_RETURN(const auto selected, Select(*database_, selection));
    for (const auto& [id, worker] : selected) {
      ASSIGN_OR_RETURN(const std::optional<OpenJob> open, tables::ReadOpenJob(*database_, id));
      if (open) continue;
      OpenJob& job = queued.emplace_back();
      job.id = id;
      job.repair = true;
      job.distrusted = worker;
      RETURN_IF_ERROR(tables::WriteOpenJob(*database_, job));
      ++totals.open_jobs;
      ++totals.repairs_pending;
    }
    return absl::OkStatus();
  }));
  return queued;
}

absl::Status Ledger::StoreStatus(const std::string& status) {
  ++owner_.beats;
  owner_.last_beat = absl::Now();
  return Write([&] {
    RETURN_IF_ERROR(tables::WriteOwner(*database_, owner_));
    return database_->Execute("UPDATE status SET message = ?", {Blob{status}});
  });
}

absl::Status Ledger::Recover() {
  // A commit whose last sync failed is visible, yet a power cut could undo it. The next commit that
  // succeeds settles it, so this one must really write.
  ++owner_.beats;
  Totals totals;
  RETURN_IF_ERROR(Write([&] {
    ASSIGN_OR_RETURN(totals, ReadWholeTotals(*database_));
    return tables::WriteOwner(*database_, owner_);
  }));
  totals_ = std::move(totals);
  return absl::OkStatus();
}

}  // namespace bitrade
