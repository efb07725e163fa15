#include "coordinator/ledger/schema.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>
#include <system_error>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

constexpr int64_t kApplicationId = 0x42545244;
constexpr std::string_view kApplicationIdBytes = "BTRD";
constexpr size_t kApplicationIdOffset = 68;
constexpr std::string_view kSqliteMagic = "SQLite format 3";

absl::Status NotOurs(const std::string& path) {
  return absl::InvalidArgumentError(
      absl::StrCat(path, " is not a bitrade database; name another file with --db"));
}

// Whether an interrupted transaction has left a journal. Opening it also makes an NFS client drop
// the size that it remembers, from which SQLite would judge that there is nothing to roll back.
bool HasJournal(const std::string& path) {
  const int journal = open((path + "-journal").c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (journal < 0) return false;
  const bool has_content = lseek(journal, 0, SEEK_END) > 0;
  close(journal);
  return has_content;
}

}  // namespace

absl::Status CheckFileHeader(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) {
    const int error = errno;
    const std::string message = absl::StrCat(
        "cannot open ", path, ": ", std::generic_category().message(error), "; check --db");
    return error == ENOENT ? absl::NotFoundError(message) : absl::InvalidArgumentError(message);
  }
  const absl::Cleanup close_file = [file] { close(file); };
  struct stat about{};
  if (fstat(file, &about) != 0 || !S_ISREG(about.st_mode)) return NotOurs(path);

  std::string header(kApplicationIdOffset + kApplicationIdBytes.size(), '\0');
  const ssize_t length = read(file, header.data(), header.size());
  if (length < 0) {
    return absl::UnavailableError(
        absl::StrCat("cannot read ", path, ": ", std::generic_category().message(errno)));
  }
  const bool has_journal = HasJournal(path);
  // A power cut during the very first transaction may leave zeros, which the journal undoes.
  if (length == 0 || (has_journal && header.find_first_not_of('\0') == std::string::npos)) {
    return absl::OkStatus();
  }
  if (!header.starts_with(kSqliteMagic)) return NotOurs(path);
  // SQLite itself reports a header that is cut short.
  const bool cut_short = static_cast<size_t>(length) < header.size();
  return cut_short || header.ends_with(kApplicationIdBytes) ? absl::OkStatus() : NotOurs(path);
}

absl::StatusOr<int> ReadSchemaVersion(Database& database, Migrations migrations) {
  ASSIGN_OR_RETURN(const int64_t application, database.Integer("PRAGMA application_id"));
  ASSIGN_OR_RETURN(const int64_t version, database.Integer("PRAGMA user_version"));
  ASSIGN_OR_RETURN(const int64_t changes, database.Integer("PRAGMA schema_version"));
  ASSIGN_OR_RETURN(const int64_t page_bytes, database.Integer("PRAGMA page_size"));
  ASSIGN_OR_RETURN(const int64_t file_bytes, database.FileBytes());
  // SQLite notices missing pages, but pads a partial one with zeros.
  if (file_bytes % page_bytes != 0) return database.Damaged("it ends in the middle of a page");
  if (application == 0 && changes == 0) return 0;
  if (application != kApplicationId) return NotOurs(database.name());
  if (version < 1) return database.Damaged("it has no schema version");
  if (version > std::ssize(migrations)) {
    return absl::FailedPreconditionError(absl::StrCat(
        database.name(), " has schema version ", version, " and this build reads 1 to ",
        migrations.size(), "; use a newer release of bitrade"));
  }
  return static_cast<int>(version);
}

absl::Status Migrate(Database& database, Migrations migrations) {
  ASSIGN_OR_RETURN(const int version, ReadSchemaVersion(database, migrations));
  if (version == std::ssize(migrations)) return absl::OkStatus();
  for (const Migration step : migrations.subspan(version)) RETURN_IF_ERROR(step(database));
  return database.Script(absl::StrCat("PRAGMA application_id = ", kApplicationId,
                                      "; PRAGMA user_version = ", migrations.size()));
}

absl::StatusOr<std::unique_ptr<Database>> OpenForReading(const std::string& path,
                                                         Migrations migrations) {
  const absl::Status header = CheckFileHeader(path);
  if (absl::IsNotFound(header)) return absl::InvalidArgumentError(header.message());
  RETURN_IF_ERROR(header);
  ASSIGN_OR_RETURN(std::unique_ptr<Database> database, Database::Open(path));
  int version = 0;
  RETURN_IF_ERROR(database->Read([&] {
    ASSIGN_OR_RETURN(version, ReadSchemaVersion(*database, migrations));
    return absl::OkStatus();
  }));
  if (version == 0) {
    return absl::InvalidArgumentError(absl::StrCat(path, " is empty and holds no run; check --db"));
  }
  if (version == std::ssize(migrations)) return database;
  ASSIGN_OR_RETURN(std::unique_ptr<Database> copy, database->Snapshot());
  RETURN_IF_ERROR(copy->Write([&] { return Migrate(*copy, migrations); }));
  return copy;
}

}  // namespace bitrade
