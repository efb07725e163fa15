// The file itself: its migration from schema 1, its journal, and the encoding of results.

#include "coordinator/ledger/schema.h"

#include <gtest/gtest.h>

#include <csignal>
#include <filesystem>

#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/ledger/tables.h"
#include "proto/convert.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

std::string CopyOfVersion1() {
  std::string path = NewPath();
  std::filesystem::copy_file("tests/fixtures/kept-schema1-rule1.db", path);
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

int64_t VersionOf(const std::string& path) {
  return Must(Must(Database::Open(path))->Integer("PRAGMA user_version"));
}

void DieWhileMigrating(const std::string& path) {
  const std::unique_ptr<Database> database = Must(Database::Open(path));
  // With so small a cache, changed pages reach the file before the commit.
  Must(database->Script("PRAGMA cache_size = 1"));
  Must(database->Write([&] {
    Must(Migrate(*database));
    (void)std::raise(SIGKILL);
    return absl::OkStatus();
  }));
}

TEST(MigrationDeathTest, AKillInTheMiddleLosesNothing) {
  const std::string path = CopyOfVersion1();
  const Totals before = Must(Must(LedgerReader::Open(path))->ReadTotals());
  const auto size_before = std::filesystem::file_size(path);
  EXPECT_EXIT(DieWhileMigrating(path), testing::KilledBySignal(SIGKILL), "");
  ASSERT_GT(std::filesystem::file_size(path), size_before);
  EXPECT_EQ(VersionOf(path), 1);

  SchedulerOptions options;
  options.await_workers = false;
  TestQueue queue(path, {}, options);
  EXPECT_EQ(VersionOf(path), 2);
  EXPECT_EQ(queue.totals(), before);
  EXPECT_EQ(queue.ledger().run(), KeepingRun(15, 1000));
  Must(queue.scheduler().Retry({}));
  queue.Work(queue.Worker("new:1"));
  EXPECT_EQ(Result(queue.totals()), SearchDirectly(KeepingRun(15, 1000)).counts());
}

TEST(MigrationTest, AWrongCallLeavesTheOldVersion) {
  const std::string path = CopyOfVersion1();
  EXPECT_TRUE(Fails(Ledger::Open(path, RequestFor(PlainRun(15))).status(),
                    absl::StatusCode::kInvalidArgument, "--four-connected"));
  EXPECT_EQ(VersionOf(path), 1);
}

TEST(MigrationTest, DamageIsNotSealedAsSound) {
  const std::string path = CopyOfVersion1();
  Must(
      Must(Database::Open(path))->Script("UPDATE results SET found = x'0102030405' WHERE job = 1"));
  EXPECT_TRUE(Fails(tables::ReadResult(*Must(OpenForReading(path)), 1).status(),
                    absl::StatusCode::kDataLoss, "checksum"));
}

TEST(JournalTest, AnUnsyncedCommitAndThenAPowerCutLeaveNoHalfTransaction) {
  constexpr int kOperationsInACommit = 40;
  for (int seed = 0; seed < 100 * kOperationsInACommit; ++seed) {
    FaultDisk disk(seed);
    auto database = Must(Database::Open("file", disk.vfs()));
    Must(database->Script(
        "PRAGMA page_size = 512; PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL;"
        "CREATE TABLE pages(n, padding); INSERT INTO pages SELECT 0, zeroblob(400) "
        "FROM (VALUES (1), (2), (3), (4))"));
    const auto raise_all = [&] {
      database->Write([&] { return database->Execute("UPDATE pages SET n = n + 1"); })
          .IgnoreError();
    };
    disk.Schedule(FaultDisk::Fault::kError, seed % kOperationsInACommit, 1);
    raise_all();
    disk.Schedule(FaultDisk::Fault::kKill, 4 + seed / kOperationsInACommit % 12, 1);
    raise_all();
    disk.CutPower();
    database = Must(Database::Open("file", disk.vfs()));
    ASSERT_EQ(Must(database->Integer("SELECT count(DISTINCT n) FROM pages")), 1) << seed;
  }
}

TEST(StoredQueryTest, OneFromALaterReleaseIsRefused) {
  const std::string path = NewPath();
  TestQueue(path, RequestFor(PlainRun(8))).Stop();
  const std::string unknown_field = "\x78\x01";
  const std::string query = Seal(ToProto(Query{}).SerializeAsString() + unknown_field);
  Must(Must(Database::Open(path))->Execute("UPDATE run SET query = ?", {Blob{query}}));
  EXPECT_TRUE(Fails(Ledger::Open(path, {}).status(), absl::StatusCode::kFailedPrecondition,
                    "use a newer release"));
}

TEST(ResultEncodingTest, RoundTripsAndNoticesAnyDamage) {
  Result full = SearchDirectly(KeepingRun(12, 0)).counts();
  full.dissections = {{4, {1, 1, 0, 0}}, {40, {UINT64_MAX, 1ULL << 60, 3, 2}}};
  full.histogram[{10, {"2x4", ""}}] = {.classes = 6, .species = 1};
  full.histogram[{40, {"é", std::string(kMaxValueBytes, 'x')}}] = {.dissections = UINT64_MAX};
  for (const Result& result : {Result{}, full}) {
    const std::string bytes = EncodeResult(result);
    EXPECT_EQ(DecodeResult(bytes), result);
    for (size_t i = 0; i < bytes.size(); ++i) {
      std::string changed = bytes;
      ++changed[i];
      EXPECT_FALSE(DecodeResult(changed));
      EXPECT_FALSE(DecodeResult(bytes.substr(0, i)));
    }
  }
}

TEST(ResultEncodingTest, RefusesAnUnknownOrRepeatedTag) {
  using std::string_literals::operator""s;
  EXPECT_EQ(DecodeResult(Seal("\x03\x00"s)), Result{});
  EXPECT_FALSE(DecodeResult(Seal("\x05\x00"s)));
  EXPECT_FALSE(DecodeResult(Seal("\x03\x00\x03\x00"s)));
}

}  // namespace
}  // namespace bitrade
