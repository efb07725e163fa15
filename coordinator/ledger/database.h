// A thin layer over one SQLite connection, which turns its codes into messages for users:
//   DataLoss           the file is damaged
//   PermissionDenied   it or its folder cannot be opened or written
//   Aborted            another process held a lock for too long
//   Unavailable        the disk is full or failing, or refuses locks or descriptors
// Not thread-safe.

#ifndef COORDINATOR_LEDGER_DATABASE_H_
#define COORDINATOR_LEDGER_DATABASE_H_

#include <chrono>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/time/time.h"

struct sqlite3;
struct sqlite3_stmt;

namespace bitrade {

struct Blob {
  std::string_view bytes;
};

// An argument of a statement. It does not own text or bytes. A uint64_t is stored as its 64 bits.
struct SqlValue {
  // NOLINTBEGIN(google-explicit-constructor): arguments are listed in braces.
  SqlValue(std::integral auto number) : value(static_cast<int64_t>(number)) {}
  SqlValue(double number) : value(number) {}
  SqlValue(const std::string& text) : value(std::string_view(text)) {}
  SqlValue(Blob blob) : value(blob) {}
  // NOLINTEND(google-explicit-constructor)

  std::variant<int64_t, double, std::string_view, Blob> value;
};

// Gives the columns of one row, from left to right. NULL reads as zero or empty.
class Row {
 public:
  explicit Row(sqlite3_stmt* statement) : statement_(statement) {}

  int64_t Integer();
  uint64_t Unsigned() { return static_cast<uint64_t>(Integer()); }
  int Int() { return static_cast<int>(Integer()); }
  bool Bool() { return Integer() != 0; }
  double Real();
  // Text or a blob. It lasts as long as the row.
  std::string_view Bytes();

 private:
  sqlite3_stmt* statement_;
  int column_ = 0;
};

class Database {
 public:
  using Arguments = std::initializer_list<SqlValue>;

  // A wait for a lock that lasts longer than this is logged.
  static constexpr absl::Duration kLongWait = absl::Seconds(5);

  // Opens the file `path`, read-only if it must. Only a `vfs` other than the default, "", creates
  // it.
  static absl::StatusOr<std::unique_ptr<Database>> Open(const std::string& path,
                                                        const std::string& vfs = "");
  static absl::StatusOr<std::unique_ptr<Database>> OpenInMemory();

  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  // The path, as messages give it.
  const std::string& name() const { return name_; }

  // How long to wait for another process's lock. A minute unless set.
  void set_lock_timeout(absl::Duration timeout) { lock_timeout_ = timeout; }

  // Runs any number of statements, without arguments.
  absl::Status Script(const std::string& sql);

  // These run one statement. `sql` must be a literal, since its compiled form is kept under its
  // address, and `visit` must not run the same one.
  absl::Status Execute(const char* sql, Arguments arguments = {});
  absl::Status Query(const char* sql, Arguments arguments,
                     absl::FunctionRef<absl::Status(Row&)> visit);
  // DataLoss unless there is exactly one row.
  absl::Status QueryOne(const char* sql, Arguments arguments,
                        absl::FunctionRef<absl::Status(Row&)> visit);
  // The first column of the last row, or 0 if there is none.
  absl::StatusOr<int64_t> Integer(const char* sql, Arguments arguments = {});

  int64_t last_row_id() const;
  int64_t rows_changed() const;

  // Run `body` in one transaction. If Write fails, either all of it happened or none did.
  absl::Status Read(absl::FunctionRef<absl::Status()> body);
  absl::Status Write(absl::FunctionRef<absl::Status()> body);

  // A consistent copy in a private temporary file, which vanishes when it is closed.
  absl::StatusOr<std::unique_ptr<Database>> Snapshot();
  // Replaces the contents of `destination`. Writers wait meanwhile.
  absl::Status CopyTo(Database& destination);

  absl::StatusOr<int64_t> FileBytes();

  // The DataLoss error for this file, saying `what` is wrong and what to do.
  absl::Status Damaged(const std::string& what) const;

 private:
  explicit Database(std::string name) : name_(std::move(name)) {}

  static absl::StatusOr<std::unique_ptr<Database>> Connect(const std::string& name,
                                                           const std::string& file, int flags,
                                                           const std::string& vfs);
  static int WaitForLock(void* database, int attempts);

  absl::Status Check(int code) const;
  absl::Status SyncJournal();
  absl::Status Transact(const char* begin, absl::FunctionRef<absl::Status()> body);

  std::string name_;
  sqlite3* connection_ = nullptr;
  bool last_write_succeeded_ = false;
  absl::Duration lock_timeout_ = absl::Minutes(1);
  std::chrono::steady_clock::time_point waiting_since_;
  bool wait_logged_ = false;
  bool locks_refused_ = false;  // In the last wait for one.
  std::unordered_map<const char*, sqlite3_stmt*> statements_;
};

}  // namespace bitrade

#endif  // COORDINATOR_LEDGER_DATABASE_H_
