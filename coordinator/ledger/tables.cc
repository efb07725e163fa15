#include "coordinator/ledger/tables.h"

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/migrations.h"
#include "proto/convert.h"

namespace bitrade::tables {
namespace {

// Reads the column `counts`. `job` is 0 for the totals.
absl::Status GetCounts(const Database& database, JobId job, Row& row, Result& counts) {
  std::optional<Result> decoded = DecodeResult(row.Bytes());
  if (!decoded) {
    return database.Damaged(job == 0 ? "the totals fail their checksum"
                                     : absl::StrCat("job ", job, "'s tally fails its checksum"));
  }
  counts = *std::move(decoded);
  return absl::OkStatus();
}

// Also reads a file that is yet to be migrated, so that a wrong call is refused before any write.
absl::StatusOr<Query> ReadQuery(Database& database) {
  ASSIGN_OR_RETURN(const int64_t version, database.Integer("PRAGMA user_version"));
  if (version == 1) return ReadVersion1Query(database);
  v1::Query message;
  RETURN_IF_ERROR(database.QueryOne("SELECT query FROM run", {}, [&](Row& row) {
    const std::optional<std::string_view> bytes = Unseal(row.Bytes());
    return bytes && message.ParseFromString(std::string(*bytes))
               ? absl::OkStatus()
               : database.Damaged("its query fails its checksum");
  }));
  return FromProto(message);
}

// Reads the two columns `id` and `nodes`.
absl::Status AppendNodes(const Database& database, Row& row, std::vector<Node>& nodes) {
  const JobId job = row.Integer();
  const std::optional<std::vector<Node>> decoded = DecodeNodes(row.Bytes());
  if (!decoded) return database.Damaged(absl::StrCat("job ", job, "'s nodes fail their checksum"));
  nodes.insert(nodes.end(), decoded->begin(), decoded->end());
  return absl::OkStatus();
}

absl::StatusOr<std::vector<OpenJob>> SelectOpenJobs(Database& database, const char* sql,
                                                    Database::Arguments arguments) {
  std::vector<OpenJob> jobs;
  RETURN_IF_ERROR(database.Query(sql, arguments, [&](Row& row) {
    jobs.push_back({row.Integer(), row.Real(), row.Int(), row.Bool(), row.Bool(),
                    std::string(row.Bytes()), std::string(row.Bytes())});
    return absl::OkStatus();
  }));
  return jobs;
}

absl::StatusOr<int64_t> FindOrAddWorker(Database& database, const std::string& name,
                                        const std::string& build) {
  if (name.empty()) return 0;
  ASSIGN_OR_RETURN(
      const int64_t known,
      database.Integer("SELECT id FROM workers WHERE name = ? AND build = ?", {name, build}));
  if (known != 0) return known;
  RETURN_IF_ERROR(database.Execute("INSERT INTO workers(name, build) VALUES(?, ?)", {name, build}));
  return database.last_row_id();
}

}  // namespace

absl::Status InsertRun(Database& database, const RunRecord& run) {
  const SearchSpec& search = run.spec.search;
  RETURN_IF_ERROR(
      database.Execute("INSERT INTO run VALUES(?, ?, ?, ?, ?, ?, ?)",
                       {run.id, absl::ToUnixSeconds(run.created), ToString(search.engine),
                        search.rule, search.max_size, run.spec.keep_limit,
                        Blob{Seal(ToProto(run.spec.query()).SerializeAsString())}}));
  RETURN_IF_ERROR(database.Execute("INSERT INTO owner VALUES(0, '', 0, 0, 0, 0)"));
  RETURN_IF_ERROR(database.Execute("INSERT INTO status VALUES(x'')"));
  return database.Execute("INSERT INTO totals VALUES(0, 0, 0, 0, 0, 0, 0, 0, ?)",
                          {Blob{EncodeResult({})}});
}

absl::StatusOr<RunRecord> ReadRun(Database& database) {
  RunRecord run;
  const char* select = "SELECT id, created, engine, rule, max_size, keep_limit FROM run";
  RETURN_IF_ERROR(database.QueryOne(select, {}, [&](Row& row) {
    run.id = row.Unsigned();
    run.created = absl::FromUnixSeconds(row.Integer());
    const absl::StatusOr<Engine> engine = ParseEngine(row.Bytes());
    if (!engine.ok()) {
      return absl::FailedPreconditionError(absl::StrCat(
          database.name(), " uses an engine that this build lacks; use a newer release"));
    }
    run.spec.search = {*engine, row.Int(), row.Int()};
    const int max_size = run.spec.search.max_size;
    if (max_size < kMinSize || max_size > kMaxSize) {
      return database.Damaged(absl::StrCat("its maximum size is ", max_size));
    }
    run.spec.keep_limit = row.Unsigned();
    return absl::OkStatus();
  }));
  ASSIGN_OR_RETURN(run.spec.filter, ReadQuery(database));
  return run;
}

absl::StatusOr<OwnerRecord> ReadOwner(Database& database) {
  OwnerRecord owner;
  RETURN_IF_ERROR(database.QueryOne("SELECT * FROM owner", {}, [&](Row& row) {
    owner = {row.Integer(), std::string(row.Bytes()),
             row.Integer(), row.Bool(),
             row.Integer(), absl::FromUnixSeconds(row.Integer())};
    return absl::OkStatus();
  }));
  return owner;
}

absl::Status WriteOwner(Database& database, const OwnerRecord& owner) {
  return database.Execute(
      "UPDATE owner SET term = ?, host = ?, process = ?, active = ?, beats = ?, last_beat = ?",
      {owner.term, owner.host, owner.process, owner.active, owner.beats,
       absl::ToUnixSeconds(owner.last_beat)});
}

absl::StatusOr<std::string> ReadStatus(Database& database) {
  std::string status;
  RETURN_IF_ERROR(database.QueryOne("SELECT message FROM status", {}, [&](Row& row) {
    status = row.Bytes();
    return absl::OkStatus();
  }));
  return status;
}

absl::StatusOr<Totals> ReadTotals(Database& database) {
  Totals totals;
  RETURN_IF_ERROR(database.QueryOne("SELECT * FROM totals", {}, [&](Row& row) {
    for (uint64_t* count : {&totals.kept_species, &totals.open_jobs, &totals.finished_jobs,
                            &totals.set_aside_jobs, &totals.repairs_pending, &totals.repairs_done,
                            &totals.repairs_changed, &totals.search_micros}) {
      *count = row.Unsigned();
    }
    return GetCounts(database, 0, row, totals);
  }));
  return totals;
}

absl::Status WriteTotals(Database& database, const Totals& totals) {
  return database.Execute(
      "UPDATE totals SET kept_species = ?, open_jobs = ?, finished_jobs = ?, set_aside_jobs = ?, "
      "repairs_pending = ?, repairs_done = ?, repairs_changed = ?, search_micros = ?, counts = ?",
      {totals.kept_species, totals.open_jobs, totals.finished_jobs, totals.set_aside_jobs,
       totals.repairs_pending, totals.repairs_done, totals.repairs_changed, totals.search_micros,
       Blob{EncodeResult(totals)}});
}

absl::StatusOr<JobId> InsertJob(Database& database, JobId parent, std::span<const Node> nodes) {
  RETURN_IF_ERROR(database.Execute("INSERT INTO jobs(parent, nodes) VALUES(?, ?)",
                                   {parent, Blob{EncodeNodes(nodes)}}));
  return database.last_row_id();
}

absl::StatusOr<JobRecord> ReadJob(Database& database, JobId job) {
  JobRecord record;
  RETURN_IF_ERROR(database.Query("SELECT id, nodes FROM jobs WHERE id = ?", {job}, [&](Row& row) {
    return AppendNodes(database, row, record.nodes);
  }));
  if (record.nodes.empty()) return database.Damaged(absl::StrCat("job ", job, " is missing"));
  RETURN_IF_ERROR(
      database.Query("SELECT id, nodes FROM jobs WHERE parent = ?", {job},
                     [&](Row& row) { return AppendNodes(database, row, record.handed_back); }));
  ASSIGN_OR_RETURN(record.result, ReadResult(database, job));
  return record;
}

absl::Status WriteOpenJob(Database& database, const OpenJob& job) {
  return database.Execute(
      "REPLACE INTO open_jobs VALUES(?, ?, ?, ?, ?, ?, ?)",
      {job.id, job.weight, job.failures, job.set_aside, job.repair, job.distrusted, job.reason});
}

absl::StatusOr<std::optional<OpenJob>> ReadOpenJob(Database& database, JobId job) {
  ASSIGN_OR_RETURN(std::vector<OpenJob> jobs,
                   SelectOpenJobs(database, "SELECT * FROM open_jobs WHERE job = ?", {job}));
  if (jobs.empty()) return std::nullopt;
  return std::move(jobs.front());
}

absl::StatusOr<std::vector<OpenJob>> ReadOpenJobs(Database& database) {
  return SelectOpenJobs(database, "SELECT * FROM open_jobs", {});
}

absl::StatusOr<std::vector<OpenJob>> ReadSetAsideJobs(Database& database, size_t most) {
  return SelectOpenJobs(database, "SELECT * FROM open_jobs WHERE set_aside ORDER BY job LIMIT ?",
                        {most});
}

absl::Status InsertResult(Database& database, JobId job, ResultRecord& result) {
  ASSIGN_OR_RETURN(result.worker_id, FindOrAddWorker(database, result.worker, result.build));
  return database.Execute("INSERT INTO results VALUES(NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                          {job, result.worker_id, result.token, result.search_micros,
                           result.handed_back, result.handed_back_digest, result.kept,
                           result.kept_digest, Blob{EncodeResult(result.counts)}});
}

absl::StatusOr<std::optional<ResultRecord>> ReadResult(Database& database, JobId job) {
  std::optional<ResultRecord> found;
  RETURN_IF_ERROR(database.Query(
      "SELECT worker, name, build, token, search_micros, handed_back, handed_back_digest, kept, "
      "kept_digest, counts FROM results LEFT JOIN workers ON workers.id = worker "
      "WHERE job = ?",
      {job}, [&](Row& row) {
        ResultRecord& result = found.emplace(ResultRecord{});
        result.worker_id = row.Integer();
        result.worker = row.Bytes();
        result.build = row.Bytes();
        for (uint64_t* number : {&result.token, &result.search_micros, &result.handed_back,
                                 &result.handed_back_digest, &result.kept, &result.kept_digest}) {
          *number = row.Unsigned();
        }
        return GetCounts(database, job, row, result.counts);
      }));
  return found;
}

absl::StatusOr<std::vector<std::string>> ReadKept(Database& database, JobId job) {
  std::vector<std::string> codes;
  RETURN_IF_ERROR(database.Query("SELECT code FROM kept WHERE job = ?", {job}, [&](Row& row) {
    codes.emplace_back(row.Bytes());
    return absl::OkStatus();
  }));
  return codes;
}

}  // namespace bitrade::tables
