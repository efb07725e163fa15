#include "coordinator/ledger/ledger.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "coordinator/ledger/encoding.h"
#include "coordinator/ledger/ledger_reader.h"
#include "coordinator/ledger/schema.h"
#include "tests/support/queue/expectations.h"
#include "tests/support/queue/test_queue.h"

namespace bitrade {
namespace {

using absl::StatusCode;

std::string Contents(const std::string& path) {
  std::ostringstream contents;
  contents << std::ifstream(path, std::ios::binary).rdbuf();
  return contents.str();
}

void Overwrite(const std::string& path, const std::string& contents) {
  std::ofstream(path, std::ios::binary) << contents;
}

void RunSql(const std::string& path, const std::string& sql) {
  Must(Must(Database::Open(path))->Script(sql));
}

std::vector<std::string> Kept(const std::string& path) {
  std::vector<std::string> codes;
  Must(Must(LedgerReader::Open(path))->ForEachKept([&](const std::string& code) {
    codes.push_back(code);
    return true;
  }));
  std::ranges::sort(codes);
  return codes;
}

class LedgerTest : public testing::Test {
 protected:
  void MakeUnfinishedRun() {
    TestQueue queue(path_, RequestFor(run_));
    queue.Work(queue.Worker("w", 4), 3, 1);
  }

  void ExpectRefused(const RunRequest& request, StatusCode code, const std::string& words) {
    const bool existed = std::filesystem::exists(path_);
    const std::string before = Contents(path_);
    EXPECT_TRUE(Fails(Ledger::Check(path_, request), code, words));
    EXPECT_TRUE(Fails(Ledger::Open(path_, request).status(), code, words));
    EXPECT_EQ(std::filesystem::exists(path_), existed);
    EXPECT_TRUE(Contents(path_) == before);
  }

  void ExpectUnusable(StatusCode code, const std::string& words) {
    ExpectRefused(RequestFor(run_), code, words);
    EXPECT_TRUE(Fails(LedgerReader::Open(path_).status(), code, words));
  }

  const RunSpec run_ = KeepingRun(15, 1000);
  std::string path_ = NewPath();
};

TEST_F(LedgerTest, ResumesFromThePathAloneAndLeavesOneFile) {
  EXPECT_TRUE(Ledger::Check(path_, RequestFor(run_)).ok());
  EXPECT_FALSE(std::filesystem::exists(path_));
  EXPECT_FALSE(Must(Ledger::Open(path_, RequestFor(run_)))->resumed());
  EXPECT_FALSE(std::filesystem::exists(path_ + "-journal"));
  const std::unique_ptr<Ledger> ledger = Must(Ledger::Open(path_, {}));
  EXPECT_TRUE(ledger->resumed());
  EXPECT_EQ(ledger->run(), run_);
}

TEST_F(LedgerTest, RefusesAnotherRun) {
  ExpectRefused({}, StatusCode::kInvalidArgument, "give --max-size");
  ExpectRefused({41, {}, {}, {}}, StatusCode::kInvalidArgument, "from 4 to 40");
  MakeUnfinishedRun();
  ExpectRefused({16, {}, {}, {}}, StatusCode::kInvalidArgument,
                "--max-size 15, but this call has --max-size 16");
  ExpectRefused({{}, Engine::kPaper, {}, {}}, StatusCode::kInvalidArgument, "--engine species");
  ExpectRefused({{}, {}, FilterSpec(), {}}, StatusCode::kInvalidArgument, "--four-connected");
  ExpectRefused({{}, {}, {}, 5}, StatusCode::kInvalidArgument, "--keep-limit 1000");
}

TEST_F(LedgerTest, RefusesAFileThatIsNotOurs) {
  for (const std::string& contents :
       {std::string("x"), std::string(5000, 'x'), std::string(8192, '\0')}) {
    Overwrite(path_, contents);
    ExpectUnusable(StatusCode::kInvalidArgument, "not a bitrade database");
  }
  Overwrite(path_, "");
  RunSql(path_, "PRAGMA journal_mode = WAL; CREATE TABLE run(x)");
  ExpectUnusable(StatusCode::kInvalidArgument, "not a bitrade database");
  path_ = testing::TempDir();
  EXPECT_TRUE(
      Fails(Ledger::Open(path_, {}).status(), StatusCode::kInvalidArgument, "not a bitrade"));
}

TEST_F(LedgerTest, RefusesAFolderThatIsMissingOrUnwritable) {
  const std::string folder = path_;
  path_ = folder + "/run.db";
  ExpectRefused(RequestFor(run_), StatusCode::kInvalidArgument, "No such file or directory");
  std::filesystem::create_directory(folder);
  MakeUnfinishedRun();
  std::filesystem::permissions(path_, std::filesystem::perms{0666});
  std::filesystem::permissions(folder, std::filesystem::perms{0555});
  // Root may write anywhere, so it stands down for a moment.
  const uid_t user = geteuid();
  const bool unprivileged = user != 0 || seteuid(65534) == 0;
  if (unprivileged) {
    EXPECT_TRUE(
        Fails(Ledger::Open(path_, {}).status(), StatusCode::kInvalidArgument, "Permission denied"));
  }
  ASSERT_EQ(seteuid(user), 0);
  std::filesystem::permissions(folder, std::filesystem::perms{0755});
}

TEST_F(LedgerTest, RefusesALaterSchemaOrRule) {
  MakeUnfinishedRun();
  RunSql(path_, "UPDATE run SET rule = 99");
  ExpectRefused({}, StatusCode::kFailedPrecondition, "99");
  RunSql(path_, "PRAGMA user_version = 99");
  ExpectUnusable(StatusCode::kFailedPrecondition, "schema version 99");
}

TEST_F(LedgerTest, NamesATruncatedFile) {
  MakeUnfinishedRun();
  const std::string whole = Contents(path_);
  for (const size_t length : {size_t{16}, size_t{80}, size_t{100}, size_t{4096}, whole.size() / 2,
                              whole.size() - 4096, whole.size() - 1}) {
    SCOPED_TRACE(length);
    Overwrite(path_, whole.substr(0, length));
    ExpectUnusable(StatusCode::kDataLoss, "truncated or damaged");
  }
}

TEST_F(LedgerTest, DamagedNodesStopTheRunAndAreNeverLent) {
  Must(Ledger::Open(path_, RequestFor(run_)));
  RunSql(path_, "UPDATE jobs SET nodes = substr(nodes, 8)");
  TestQueue queue(path_, {});
  EXPECT_THROW(queue.Lease(queue.Worker("w")), std::runtime_error);
  EXPECT_TRUE(
      Fails(queue.scheduler().Tick(), StatusCode::kDataLoss, "job 1's nodes fail their checksum"));
}

TEST_F(LedgerTest, AMigrationChangesTheFileOnlyForItsOwner) {
  MakeUnfinishedRun();
  std::vector<Migration> steps(ReleasedMigrations().begin(), ReleasedMigrations().end());
  steps.push_back([](Database& file) {
    return file.Script("ALTER TABLE jobs ADD COLUMN added INTEGER DEFAULT 7");
  });
  const std::string before = Contents(path_);
  EXPECT_EQ(Must(Must(OpenForReading(path_, steps))->Integer("SELECT added FROM jobs")), 7);

  const std::unique_ptr<Database> database = Must(Database::Open(path_));
  steps.push_back([](Database& file) { return file.Script("a step that fails"); });
  EXPECT_FALSE(database->Write([&] { return Migrate(*database, steps); }).ok());
  EXPECT_TRUE(Contents(path_) == before);
  steps.pop_back();
  Must(database->Write([&] { return Migrate(*database, steps); }));
  EXPECT_EQ(Must(ReadSchemaVersion(*database, steps)), std::ssize(steps));
}

TEST_F(LedgerTest, UsesNoSharedMemoryEvenIfSomeoneTurnedItOn) {
  MakeUnfinishedRun();
  RunSql(path_, "PRAGMA journal_mode = WAL");
  TestQueue queue(path_, {});
  queue.Work(queue.Worker("w"), 1);
  EXPECT_FALSE(std::filesystem::exists(path_ + "-shm"));
  EXPECT_FALSE(std::filesystem::exists(path_ + "-wal"));
}

TEST_F(LedgerTest, RefusesASecondOwnerByAnyNameAndSaysWhoIsTheFirst) {
  const std::unique_ptr<Ledger> first = Must(Ledger::Open(path_, RequestFor(run_)));
  const std::string link = NewPath();
  std::filesystem::create_symlink(path_, link);
  path_ = link;
  ExpectRefused({}, StatusCode::kFailedPrecondition,
                "process " + std::to_string(getpid()) + " on ");
  EXPECT_TRUE(first->StoreStatus("").ok());
}

TEST_F(LedgerTest, WatchesForAnOwnerWhoseLockDoesNotReachThisHost) {
  LedgerOptions elsewhere;
  elsewhere.vfs = "unix";  // Naming a VFS leaves the owner's lock out.
  elsewhere.host = "node17";
  const std::unique_ptr<Ledger> first = Must(Ledger::Open(path_, RequestFor(run_), elsewhere));
  LedgerOptions here;
  here.takeover_wait = absl::Minutes(2);
  {
    const std::jthread beats([&](const std::stop_token& stop) {
      for (; !stop.stop_requested(); absl::SleepFor(absl::Milliseconds(50)))
        first->StoreStatus("").IgnoreError();
    });
    EXPECT_TRUE(Fails(Ledger::Open(path_, {}, here).status(), StatusCode::kFailedPrecondition,
                      "on node17"));
  }
  EXPECT_TRUE(Must(Must(LedgerReader::Open(path_))->ReadStatus()).coordinator_running());
  here.takeover_wait = absl::Milliseconds(100);
  const std::unique_ptr<Ledger> second = Must(Ledger::Open(path_, {}, here));
  EXPECT_TRUE(Fails(first->StoreStatus(""), StatusCode::kFailedPrecondition, "taken over"));
}

TEST_F(LedgerTest, TheDatabaseAloneGivesTheSameStatus) {
  TestQueue queue(path_, RequestFor(run_));
  const v1::Worker worker = queue.Worker("w", 2);
  const v1::Job job = *queue.Lease(worker);
  queue.Wait(absl::Seconds(2));
  queue.Finish(worker, job);
  ASSERT_TRUE(queue.Lease(worker));
  queue.Wait(absl::Seconds(0.5));
  const std::unique_ptr<LedgerReader> reader = Must(LedgerReader::Open(path_));
  EXPECT_EQ(Must(reader->ReadStatus()).DebugString(), queue.scheduler().GetStatus().DebugString());

  queue.Stop();
  const v1::RunStatus stopped = Must(reader->ReadStatus());
  EXPECT_FALSE(stopped.coordinator_running());
  EXPECT_EQ(stopped.workers_size() + stopped.jobs().leased(), 0);
  EXPECT_GT(stopped.classes_found(), 0);
}

TEST_F(LedgerTest, ASlowReaderDelaysReportsButNeverStopsTheRun) {
  LedgerOptions impatient;
  impatient.lock_timeout = absl::ZeroDuration();
  TestQueue queue(path_, RequestFor(run_), {}, impatient);
  const v1::Worker worker = queue.Worker("w");
  const v1::Job job = *queue.Lease(worker);
  const v1::ReportRequest report = MakeReport(worker, job, queue.Do(job));
  const std::unique_ptr<Database> reader = Must(Database::Open(path_));
  Must(reader->Read([&] {
    Must(reader->Integer("SELECT count(*) FROM jobs"));
    EXPECT_TRUE(Fails(queue.Send(report).status(), StatusCode::kUnavailable, "locked"));
    queue.Wait(absl::Minutes(1));
    return absl::OkStatus();
  }));
  EXPECT_EQ(Must(queue.Send(report)).outcome(), v1::ReportResponse::ACCEPTED);
}

TEST_F(LedgerTest, ABackupOfALiveRunResumesToTheSameEnd) {
  TestQueue live(path_, RequestFor(run_));
  live.Work(live.Worker("w", 4), 3, 1);
  const std::string copy = NewPath();
  Must(BackUp(path_, copy));
  EXPECT_TRUE(Fails(BackUp(path_, copy), StatusCode::kInvalidArgument, "exists"));
  EXPECT_TRUE(
      Fails(BackUp(path_, NewPath() + "/copy"), StatusCode::kInvalidArgument, "cannot write"));

  TestQueue restored(copy, {});
  EXPECT_EQ(restored.totals(), live.totals());
  restored.Work(restored.Worker("w"));
  EXPECT_EQ(restored.totals().found, SearchDirectly(run_).found);
  EXPECT_EQ(Kept(copy), SearchDirectly(run_).kept);
}

TEST_F(LedgerTest, ADamagedDatabaseMakesNoBackup) {
  MakeUnfinishedRun();
  const int64_t page =
      Must(Must(Database::Open(path_))
               ->Integer("SELECT rootpage FROM sqlite_schema WHERE name = 'results'"));
  Overwrite(path_, Contents(path_).replace((page - 1) * 4096, 4096, 4096, 'x'));
  const std::string copy = NewPath();
  EXPECT_TRUE(Fails(BackUp(path_, copy), StatusCode::kDataLoss, path_));
  EXPECT_FALSE(std::filesystem::exists(copy));
}

TEST_F(LedgerTest, KeepsMatchesUpToTheLimitAndSaysSo) {
  const JobResult truth = SearchDirectly(run_);
  for (const uint64_t limit : {truth.kept.size() - 1, truth.kept.size(), uint64_t{10}}) {
    const std::string path = NewPath();
    TestQueue queue(path, RequestFor(KeepingRun(15, limit)));
    queue.Work(queue.Worker("w"), TestQueue::kWholeJob, 100);
    const v1::RunStatus status = queue.scheduler().GetStatus();
    EXPECT_EQ(status.kept_species(), limit);
    EXPECT_EQ(status.kept_truncated(), limit < truth.kept.size());
    EXPECT_EQ(queue.totals().matched, truth.matched);
    EXPECT_EQ(Kept(path).size(), limit);
    EXPECT_TRUE(std::ranges::includes(truth.kept, Kept(path)));
  }
}

TEST_F(LedgerTest, KeepsMoreSpeciesThanOneReportHolds) {
  RunSpec run = PlainRun(18);
  run.keep_limit = 1'000'000;
  TestQueue queue(path_, RequestFor(run));
  queue.Work(queue.Worker("w"));
  const std::vector<std::string> kept = Kept(path_);
  EXPECT_EQ(kept.size(), CountSpecies(SearchDirectly(PlainRun(18)).found));
  EXPECT_GT(kept.size(), 2 * kMaxKeptPerJob);
  EXPECT_EQ(std::ranges::adjacent_find(kept), kept.end());
}

TEST(Encoding, TalliesMakeTheRoundTripAndAnyChangedByteIsNoticed) {
  const Tally symmetric = SearchDirectly(PlainRun(14)).found;
  Tally lopsided = symmetric;
  lopsided[14].by_shape.begin()->second = ~uint64_t{0};
  lopsided[40] = {0, 1, {{{2, 20, 20}, 1}}, {{40, 1}}};
  for (const Tally& tally : {Tally(), symmetric, lopsided}) {
    const std::string bytes = EncodeTally(tally);
    EXPECT_EQ(DecodeTally(bytes), tally);
    for (size_t i = 0; i < bytes.size(); ++i) {
      std::string changed = bytes;
      changed[i] ^= 1;
      EXPECT_FALSE(DecodeTally(changed));
      EXPECT_FALSE(DecodeTally(bytes.substr(0, i)));
    }
  }
}

TEST(Encoding, NodesMakeTheRoundTrip) {
  const std::vector<Node> nodes = {"a", std::string(kMaxNodeBytes, '\0'), "\xff"};
  EXPECT_EQ(DecodeNodes(EncodeNodes(nodes)), nodes);
  EXPECT_FALSE(DecodeNodes(EncodeNodes(nodes).substr(1)));
}

}  // namespace
}  // namespace bitrade
