// A disk in memory, as a SQLite VFS, that can fill, fail, hang and lose power. It has no locks,
// like a file system that does not share them between hosts. Not thread-safe.

#ifndef TESTS_SUPPORT_QUEUE_FAULT_DISK_H_
#define TESTS_SUPPORT_QUEUE_FAULT_DISK_H_

#include <sqlite3.h>

#include <cstdint>
#include <functional>
#include <map>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace bitrade {

class FaultDisk {
 public:
  enum class Fault {
    kError,  // Operations fail. A write or a truncation may take effect all the same.
    kFull,   // Writes that would lengthen a file fail.
    kKill,   // The process dies, as by Kill.
  };
  using Image = std::map<std::string, std::string>;

  explicit FaultDisk(uint64_t seed);
  FaultDisk(const FaultDisk&) = delete;
  FaultDisk& operator=(const FaultDisk&) = delete;
  // Requires that every connection is closed.
  ~FaultDisk();

  const std::string& vfs() const { return name_; }

  // Lets `after` more writes, truncations and syncs succeed, then applies `fault` to the next
  // `count`.
  void Schedule(Fault fault, int64_t after, int64_t count);
  void Heal() { Schedule(Fault::kError, 0, 0); }
  // Calls `wait` as each sync begins. It may move a test's clock, to make the disk slow or hung.
  void OnSync(std::function<void()> wait) { wait_ = std::move(wait); }
  // Makes every sync fail, though writes succeed.
  void FailSyncs(bool fail) { syncs_fail_ = fail; }
  // How many operations a fault has hit.
  int64_t faults() const { return faults_; }

  // Every file that is open now fails for ever. What was written stays, synced or not.
  void Kill() { ++life_; }
  int64_t life() const { return life_; }
  // As Kill, but each sector and truncation that was not synced may be lost.
  void CutPower();

  Image Save() const;
  void Restore(const Image& image);

 private:
  struct Change {
    int64_t offset = 0;
    std::string bytes;  // Empty for a truncation to `offset`.
  };
  struct File {
    std::string visible;
    std::string durable;
    std::vector<Change> unsynced;
  };
  struct Handle;
  struct Methods;

  static void Apply(const Change& change, std::string& contents);
  // The code with which this operation fails, or SQLITE_OK.
  int NextFault(bool lengthens);
  int Modify(File& file, Change change);

  std::string name_;
  sqlite3_vfs vfs_{};
  std::mt19937_64 random_;
  std::map<std::string, File> files_;
  int64_t life_ = 0;
  Fault fault_ = Fault::kError;
  int64_t until_fault_ = 0;
  int64_t faults_left_ = 0;
  int64_t faults_ = 0;
  std::function<void()> wait_;
  bool syncs_fail_ = false;
};

}  // namespace bitrade

#endif  // TESTS_SUPPORT_QUEUE_FAULT_DISK_H_
