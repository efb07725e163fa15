#include "coordinator/ledger/database.h"

#include <sqlite3.h>

#include <cerrno>
#include <cstddef>
#include <system_error>
#include <utility>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "absl/time/clock.h"
#include "common/util/host_limits.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "coordinator/ledger/owner_lock.h"

namespace bitrade {
namespace {

// Short, because a busy coordinator leaves only short gaps between its commits.
constexpr absl::Duration kLockPoll = absl::Milliseconds(1);

struct Binder {
  int operator()(int64_t number) const { return sqlite3_bind_int64(statement, index, number); }
  int operator()(double number) const { return sqlite3_bind_double(statement, index, number); }
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, text.data(), text.size(), nullptr, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    // SQLite would take a null pointer for NULL.
    const char* data = blob.bytes.empty() ? "" : blob.bytes.data();
    return sqlite3_bind_blob64(statement, index, data, blob.bytes.size(), nullptr);
  }

  sqlite3_stmt* statement;
  int index;
};

}  // namespace

int64_t Row::Integer() { return sqlite3_column_int64(statement_, column_++); }

double Row::Real() { return sqlite3_column_double(statement_, column_++); }

std::string_view Row::Bytes() {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column_));
  const size_t size = sqlite3_column_bytes(statement_, column_++);
  return data == nullptr ? "" : std::string_view(data, size);
}

absl::StatusOr<std::unique_ptr<Database>> Database::Open(const std::string& path,
                                                         const std::string& vfs) {
  // SQLite gives names such as ":memory:" and "file:..." meanings of its own.
  const std::string file = path.starts_with('/') ? path : "./" + path;
  return Connect(path, file, vfs.empty() ? 0 : SQLITE_OPEN_CREATE, vfs);
}

absl::StatusOr<std::unique_ptr<Database>> Database::OpenInMemory() {
  return Connect("the database in memory", ":memory:", SQLITE_OPEN_CREATE, "");
}

absl::StatusOr<std::unique_ptr<Database>> Database::Connect(const std::string& name,
                                                            const std::string& file, int flags,
                                                            const std::string& vfs) {
  std::unique_ptr<Database> database(new Database(name));
  RETURN_IF_ERROR(database->Check(sqlite3_open_v2(
      file.c_str(), &database->connection_, flags | SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
      vfs.empty() ? nullptr : vfs.c_str())));
  sqlite3_busy_handler(database->connection_, &WaitForLock, database.get());
  // The file may come from anyone.
  sqlite3_db_config(database->connection_, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  return database;
}

Database::~Database() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(connection_);
}

int Database::WaitForLock(void* database, int attempts) {
  Database& self = *static_cast<Database*>(database);
  // SQLite takes a file system that has no locks to give for one on which another holds them.
  self.locks_refused_ = std::exchange(errno, 0) == ENOLCK;
  const auto now = std::chrono::steady_clock::now();
  if (attempts == 0) self.waiting_since_ = now;
  const absl::Duration waited = absl::FromChrono(now - self.waiting_since_);
  if (self.locks_refused_ || waited >= self.lock_timeout_) return 0;
  if (waited > kLongWait && !std::exchange(self.wait_logged_, true)) {
    LogWarning(absl::StrCat("another process has locked ", self.name_,
                            "; if that is the coordinator, it has stalled; waiting up to ",
                            absl::FormatDuration(self.lock_timeout_)));
  }
  absl::SleepFor(kLockPoll);
  return 1;
}

absl::Status Database::Damaged(const std::string& what) const {
  return absl::DataLossError(absl::StrCat(name_, " is truncated or damaged (", what,
                                          "); restore a backup, or start again in a new file"));
}

absl::Status Database::Check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_DONE) return absl::OkStatus();
  std::string cause = sqlite3_errstr(code);
  if (const int error = sqlite3_system_errno(connection_);
      error != 0 && (code == SQLITE_IOERR || code == SQLITE_CANTOPEN)) {
    cause = std::generic_category().message(error);
    if (error == ENOSYS || error == ENOLCK)
      return absl::UnavailableError(CannotLockText(name_, error));
    if (error == EMFILE || error == ENFILE) {
      return absl::UnavailableError(
          absl::StrCat("cannot use ", name_, ": ", OutOfFilesError().message()));
    }
  }
  switch (code) {
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
      return Damaged(cause);
    case SQLITE_ERROR:       // Our statements are fixed, so a table or a column is missing.
    case SQLITE_CONSTRAINT:  // The tables contradict each other.
      return Damaged(sqlite3_errmsg(connection_));
    case SQLITE_BUSY:
      if (locks_refused_) return absl::UnavailableError(CannotLockText(name_, ENOLCK));
      return absl::AbortedError(absl::StrCat("another process has kept ", name_, " locked for ",
                                             absl::FormatDuration(lock_timeout_)));
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
    case SQLITE_PERM:
      return absl::PermissionDeniedError(absl::StrCat(
          "cannot use ", name_, " (", cause, "); both the file and its folder must be writable"));
    case SQLITE_FULL:
      return absl::UnavailableError(absl::StrCat("cannot write ", name_, ": the disk is full"));
    default:
      return absl::UnavailableError(absl::StrCat("cannot read or write ", name_, ": ", cause));
  }
}

absl::Status Database::Script(const std::string& sql) {
  return Check(sqlite3_exec(connection_, sql.c_str(), nullptr, nullptr, nullptr));
}

absl::Status Database::Query(const char* sql, Arguments arguments,
                             absl::FunctionRef<absl::Status(Row&)> visit) {
  sqlite3_stmt*& cached = statements_[sql];
  if (cached == nullptr)
    RETURN_IF_ERROR(Check(sqlite3_prepare_v2(connection_, sql, -1, &cached, nullptr)));
  sqlite3_stmt* const statement = cached;
  const absl::Cleanup reset = [statement] { sqlite3_reset(statement); };

  int index = 0;
  for (const SqlValue& argument : arguments) {
    RETURN_IF_ERROR(Check(std::visit(Binder{statement, ++index}, argument.value)));
  }
  int code = SQLITE_OK;
  while ((code = sqlite3_step(statement)) == SQLITE_ROW) {
    Row row(statement);
    RETURN_IF_ERROR(visit(row));
  }
  return Check(code);
}

absl::Status Database::Execute(const char* sql, Arguments arguments) {
  return Query(sql, arguments, [](Row&) { return absl::OkStatus(); });
}

absl::Status Database::QueryOne(const char* sql, Arguments arguments,
                                absl::FunctionRef<absl::Status(Row&)> visit) {
  int64_t rows = 0;
  RETURN_IF_ERROR(Query(sql, arguments, [&](Row& row) {
    ++rows;
    return visit(row);
  }));
  if (rows == 1) return absl::OkStatus();
  return Damaged(rows == 0 ? "a record is missing" : "a record is doubled");
}

absl::StatusOr<int64_t> Database::Integer(const char* sql, Arguments arguments) {
  int64_t value = 0;
  RETURN_IF_ERROR(Query(sql, arguments, [&](Row& row) {
    value = row.Integer();
    return absl::OkStatus();
  }));
  return value;
}

int64_t Database::last_row_id() const { return sqlite3_last_insert_rowid(connection_); }

int64_t Database::rows_changed() const { return sqlite3_changes(connection_); }

absl::Status Database::Transact(const char* begin, absl::FunctionRef<absl::Status()> body) {
  // SQLite ends a transaction by itself after some errors, and not after others.
  const absl::Cleanup roll_back = [this] {
    if (sqlite3_get_autocommit(connection_) == 0) Execute("ROLLBACK").IgnoreError();
  };
  RETURN_IF_ERROR(Execute(begin));
  RETURN_IF_ERROR(body());
  return Execute("COMMIT");
}

absl::Status Database::Read(absl::FunctionRef<absl::Status()> body) {
  return Transact("BEGIN", body);
}

// A commit ends by emptying the journal. If a kill or an error kept that from being synced, a power
// cut could leave the old journal's header before pieces of the next, and SQLite would then undo
// only a part of that commit. So the emptying is synced before the journal is used again.
absl::Status Database::SyncJournal() {
  const char* path = sqlite3_db_filename(connection_, "main");
  if (path == nullptr || *path == '\0') return absl::OkStatus();
  sqlite3_vfs* vfs = nullptr;
  RETURN_IF_ERROR(Check(sqlite3_file_control(connection_, "main", SQLITE_FCNTL_VFS_POINTER, &vfs)));
  std::vector<std::max_align_t> room(vfs->szOsFile / sizeof(std::max_align_t) + 1);
  auto* journal = reinterpret_cast<sqlite3_file*>(room.data());
  const int opened = vfs->xOpen(vfs, sqlite3_filename_journal(path), journal,
                                SQLITE_OPEN_MAIN_JOURNAL | SQLITE_OPEN_READWRITE, nullptr);
  // There may be no journal. Any other trouble in opening it will stop the write itself.
  const int synced =
      opened == SQLITE_OK ? journal->pMethods->xSync(journal, SQLITE_SYNC_NORMAL) : SQLITE_OK;
  const int error = errno;
  if (journal->pMethods != nullptr) journal->pMethods->xClose(journal);
  if (synced == SQLITE_OK) return absl::OkStatus();
  return absl::UnavailableError(
      absl::StrCat("cannot write ", name_,
                   ": syncing its journal failed: ", std::generic_category().message(error)));
}

absl::Status Database::Write(absl::FunctionRef<absl::Status()> body) {
  absl::Status status = Transact("BEGIN IMMEDIATE", [&] {
    if (!last_write_succeeded_) RETURN_IF_ERROR(SyncJournal());
    return body();
  });
  last_write_succeeded_ = status.ok();
  return status;
}

absl::Status Database::CopyTo(Database& destination) {
  // Takes the read lock first, so that an error in the copy is the destination's.
  return Read([&] {
    RETURN_IF_ERROR(Execute("PRAGMA page_count"));
    sqlite3_backup* backup =
        sqlite3_backup_init(destination.connection_, "main", connection_, "main");
    if (backup == nullptr) return destination.Check(sqlite3_errcode(destination.connection_));
    // In one step, since a copy in pieces starts again whenever the coordinator commits.
    const int code = sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    return code == SQLITE_CORRUPT ? Check(code) : destination.Check(code & 0xff);
  });
}

absl::StatusOr<std::unique_ptr<Database>> Database::Snapshot() {
  ASSIGN_OR_RETURN(std::unique_ptr<Database> copy,
                   Connect("a copy of " + name_ + " in $TMPDIR", "", SQLITE_OPEN_CREATE, ""));
  RETURN_IF_ERROR(CopyTo(*copy));
  copy->name_ = name_;
  return copy;
}

absl::StatusOr<int64_t> Database::FileBytes() {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(connection_, "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
  sqlite3_int64 bytes = 0;
  if (file != nullptr && file->pMethods != nullptr) {
    RETURN_IF_ERROR(Check(file->pMethods->xFileSize(file, &bytes) & 0xff));
  }
  return bytes;
}

}  // namespace bitrade
