#include "coordinator/ledger/migrations.h"

#include <array>
#include <optional>
#include <string>

#include "common/util/status_macros.h"
#include "coordinator/ledger/encoding.h"
#include "proto/convert.h"

namespace bitrade {
namespace {

// docs/architecture.md explains the columns.
constexpr const char* kVersion1 = R"sql(
CREATE TABLE run(
  id INTEGER NOT NULL, created INTEGER NOT NULL,
  engine TEXT NOT NULL, rule INTEGER NOT NULL, max_size INTEGER NOT NULL,
  shape_rows INTEGER NOT NULL, shape_columns INTEGER NOT NULL, shape_symbols INTEGER NOT NULL,
  min_automorphisms INTEGER NOT NULL, four_connected INTEGER NOT NULL,
  filter_name TEXT NOT NULL, filter_version INTEGER NOT NULL, keep_limit INTEGER NOT NULL);
CREATE TABLE owner(
  term INTEGER NOT NULL, host TEXT NOT NULL, process INTEGER NOT NULL, active INTEGER NOT NULL,
  beats INTEGER NOT NULL, last_beat INTEGER NOT NULL);
CREATE TABLE status(message BLOB NOT NULL);
CREATE TABLE totals(
  kept_species INTEGER NOT NULL, open_jobs INTEGER NOT NULL, finished_jobs INTEGER NOT NULL,
  set_aside_jobs INTEGER NOT NULL, repairs_pending INTEGER NOT NULL, repairs_done INTEGER NOT NULL,
  repairs_changed INTEGER NOT NULL, search_micros INTEGER NOT NULL,
  found BLOB NOT NULL, matched BLOB NOT NULL);
CREATE TABLE jobs(id INTEGER PRIMARY KEY, parent INTEGER NOT NULL, nodes BLOB NOT NULL);
CREATE INDEX jobs_by_parent ON jobs(parent);
CREATE TABLE open_jobs(
  job INTEGER PRIMARY KEY, weight REAL NOT NULL, failures INTEGER NOT NULL,
  set_aside INTEGER NOT NULL, repair INTEGER NOT NULL, distrusted TEXT NOT NULL,
  reason TEXT NOT NULL);
CREATE INDEX jobs_set_aside ON open_jobs(job) WHERE set_aside;
CREATE TABLE workers(
  id INTEGER PRIMARY KEY, name TEXT NOT NULL, build TEXT NOT NULL, UNIQUE(name, build));
CREATE TABLE results(
  id INTEGER PRIMARY KEY, job INTEGER NOT NULL UNIQUE, worker INTEGER NOT NULL,
  token INTEGER NOT NULL, search_micros INTEGER NOT NULL,
  handed_back INTEGER NOT NULL, handed_back_digest INTEGER NOT NULL,
  kept INTEGER NOT NULL, kept_digest INTEGER NOT NULL, found BLOB NOT NULL, matched BLOB NOT NULL);
CREATE TABLE kept(id INTEGER PRIMARY KEY AUTOINCREMENT, job INTEGER NOT NULL, code BLOB NOT NULL);
CREATE INDEX kept_by_job ON kept(job);
CREATE TABLE repairs(
  id INTEGER PRIMARY KEY, job INTEGER NOT NULL, old_worker INTEGER NOT NULL,
  new_worker INTEGER NOT NULL, changed INTEGER NOT NULL);
)sql";

// Version 2 stores one query and one result. These tables are filled from the old ones.
constexpr const char* kVersion2 = R"sql(
CREATE TABLE new_run(
  id INTEGER NOT NULL, created INTEGER NOT NULL,
  engine TEXT NOT NULL, rule INTEGER NOT NULL, max_size INTEGER NOT NULL,
  keep_limit INTEGER NOT NULL, query BLOB NOT NULL);
CREATE TABLE new_totals(
  kept_species INTEGER NOT NULL, open_jobs INTEGER NOT NULL, finished_jobs INTEGER NOT NULL,
  set_aside_jobs INTEGER NOT NULL, repairs_pending INTEGER NOT NULL, repairs_done INTEGER NOT NULL,
  repairs_changed INTEGER NOT NULL, search_micros INTEGER NOT NULL, counts BLOB NOT NULL);
CREATE TABLE new_results(
  id INTEGER PRIMARY KEY, job INTEGER NOT NULL UNIQUE, worker INTEGER NOT NULL,
  token INTEGER NOT NULL, search_micros INTEGER NOT NULL,
  handed_back INTEGER NOT NULL, handed_back_digest INTEGER NOT NULL,
  kept INTEGER NOT NULL, kept_digest INTEGER NOT NULL, counts BLOB NOT NULL);
CREATE TABLE histogram(
  size INTEGER NOT NULL, key BLOB NOT NULL,
  classes INTEGER NOT NULL, species INTEGER NOT NULL, dissections INTEGER NOT NULL,
  PRIMARY KEY(size, key)) WITHOUT ROWID;
CREATE TABLE witnesses(
  id INTEGER PRIMARY KEY, size INTEGER NOT NULL, key BLOB NOT NULL, job INTEGER NOT NULL,
  line TEXT NOT NULL);
CREATE INDEX witnesses_by_row ON witnesses(size, key);
)sql";

absl::Status MakeVersion1(Database& database) { return database.Script(kVersion1); }

// Runs `copy` with the row id and the joined tallies of each row that `select` gives.
absl::Status CopyWithCounts(Database& database, const char* select, const char* copy) {
  return database.Query(select, {}, [&](Row& row) {
    const int64_t id = row.Integer();
    const std::string_view found = row.Bytes();
    return database.Execute(copy, {id, Blob{JoinTallies(found, row.Bytes())}});
  });
}

absl::Status MakeVersion2(Database& database) {
  RETURN_IF_ERROR(database.Script(kVersion2));
  ASSIGN_OR_RETURN(const Query query, ReadVersion1Query(database));
  RETURN_IF_ERROR(database.Execute(
      "INSERT INTO new_run SELECT id, created, engine, rule, max_size, keep_limit, ? FROM run",
      {Blob{Seal(ToProto(query).SerializeAsString())}}));
  RETURN_IF_ERROR(CopyWithCounts(
      database, "SELECT rowid, found, matched FROM totals",
      "INSERT INTO new_totals SELECT kept_species, open_jobs, finished_jobs, set_aside_jobs, "
      "repairs_pending, repairs_done, repairs_changed, search_micros, ?2 FROM totals "
      "WHERE rowid = ?1"));
  RETURN_IF_ERROR(CopyWithCounts(
      database, "SELECT id, found, matched FROM results",
      "INSERT INTO new_results SELECT id, job, worker, token, search_micros, handed_back, "
      "handed_back_digest, kept, kept_digest, ?2 FROM results WHERE id = ?1"));
  // Nothing refers to these tables, so SQLite need not check the whole schema at each renaming.
  return database.Script(
      "PRAGMA legacy_alter_table = ON;"
      "DROP TABLE run; ALTER TABLE new_run RENAME TO run;"
      "DROP TABLE totals; ALTER TABLE new_totals RENAME TO totals;"
      "DROP TABLE results; ALTER TABLE new_results RENAME TO results;"
      "PRAGMA legacy_alter_table = OFF");
}

constexpr std::array<Migration, 2> kMigrations = {MakeVersion1, MakeVersion2};

}  // namespace

Migrations ReleasedMigrations() { return kMigrations; }

absl::StatusOr<Query> ReadVersion1Query(Database& database) {
  Query query;
  RETURN_IF_ERROR(database.Query(
      "SELECT shape_rows, shape_columns, shape_symbols, min_automorphisms, four_connected, "
      "filter_name, filter_version FROM run",
      {}, [&](Row& row) {
        const Shape shape{row.Int(), row.Int(), row.Int()};
        query = {shape == Shape{} ? std::nullopt : std::optional(shape), row.Int(), row.Bool(),
                 std::string(row.Bytes()), row.Int()};
        return absl::OkStatus();
      }));
  return query;
}

}  // namespace bitrade
