#include "tests/support/queue/fault_disk.h"

#include <algorithm>
#include <cstring>

namespace bitrade {
namespace {

constexpr size_t kSectorBytes = 512;

}  // namespace

struct FaultDisk::Handle : sqlite3_file {
  FaultDisk* disk;
  File* file;
  int64_t life;

  bool dead() const { return life != disk->life_; }
};

struct FaultDisk::Methods {
  static Handle& Of(sqlite3_file* file) { return *static_cast<Handle*>(file); }
  static FaultDisk& Of(sqlite3_vfs* vfs) { return *static_cast<FaultDisk*>(vfs->pAppData); }

  static int Read(sqlite3_file* file, void* out, int count, sqlite3_int64 offset) {
    if (Of(file).dead()) return SQLITE_IOERR_READ;
    const std::string& contents = Of(file).file->visible;
    std::memset(out, 0, count);
    const size_t copied =
        contents.copy(static_cast<char*>(out), count, std::min<size_t>(offset, contents.size()));
    return copied == static_cast<size_t>(count) ? SQLITE_OK : SQLITE_IOERR_SHORT_READ;
  }

  static int Write(sqlite3_file* file, const void* bytes, int count, sqlite3_int64 offset) {
    if (Of(file).dead()) return SQLITE_IOERR_WRITE;
    return Of(file).disk->Modify(*Of(file).file,
                                 {offset, std::string(static_cast<const char*>(bytes), count)});
  }

  static int Truncate(sqlite3_file* file, sqlite3_int64 size) {
    if (Of(file).dead()) return SQLITE_IOERR_TRUNCATE;
    return Of(file).disk->Modify(*Of(file).file, {size, ""});
  }

  static int Sync(sqlite3_file* file, int /*flags*/) {
    FaultDisk& disk = *Of(file).disk;
    if (disk.wait_) disk.wait_();
    if (Of(file).dead() || disk.syncs_fail_ || disk.NextFault(false) != SQLITE_OK) {
      return SQLITE_IOERR_FSYNC;
    }
    File& contents = *Of(file).file;
    for (const Change& change : contents.unsynced) Apply(change, contents.durable);
    contents.unsynced.clear();
    return SQLITE_OK;
  }

  static int Size(sqlite3_file* file, sqlite3_int64* size) {
    *size = std::ssize(Of(file).file->visible);
    return Of(file).dead() ? SQLITE_IOERR_FSTAT : SQLITE_OK;
  }

  static int Lock(sqlite3_file* file, int /*level*/) {
    return Of(file).dead() ? SQLITE_IOERR_LOCK : SQLITE_OK;
  }

  static sqlite3_io_methods ForFiles() {
    sqlite3_io_methods methods{};
    methods.iVersion = 1;  // Version 1 has no shared memory, so a write-ahead log cannot work.
    methods.xClose = [](sqlite3_file*) { return SQLITE_OK; };
    methods.xRead = Read;
    methods.xWrite = Write;
    methods.xTruncate = Truncate;
    methods.xSync = Sync;
    methods.xFileSize = Size;
    methods.xLock = Lock;
    methods.xUnlock = [](sqlite3_file*, int) { return SQLITE_OK; };
    methods.xCheckReservedLock = [](sqlite3_file*, int* held) {
      *held = 0;
      return SQLITE_OK;
    };
    methods.xFileControl = [](sqlite3_file*, int, void*) { return SQLITE_NOTFOUND; };
    methods.xSectorSize = [](sqlite3_file*) { return static_cast<int>(kSectorBytes); };
    methods.xDeviceCharacteristics = [](sqlite3_file*) { return 0; };
    return methods;
  }

  static int Open(sqlite3_vfs* vfs, const char* name, sqlite3_file* file, int flags, int* opened) {
    static const sqlite3_io_methods kMethods = ForFiles();
    FaultDisk& disk = Of(vfs);
    // Temporary files have no name.
    const std::string key =
        name != nullptr ? name : "temporary " + std::to_string(disk.files_.size());
    Of(file) = {{&kMethods}, &disk, &disk.files_[key], disk.life_};
    if (opened != nullptr) *opened = flags;
    return SQLITE_OK;
  }

  // SQLite treats an empty file as absent, and an entry must outlive its handles.
  static int Delete(sqlite3_vfs* vfs, const char* name, int /*sync_folder*/) {
    return Of(vfs).Modify(Of(vfs).files_[name], {0, ""});
  }

  static int Exists(sqlite3_vfs* vfs, const char* name, int /*flags*/, int* exists) {
    const auto file = Of(vfs).files_.find(name);
    *exists = file != Of(vfs).files_.end() && !file->second.visible.empty() ? 1 : 0;
    return SQLITE_OK;
  }
};

FaultDisk::FaultDisk(uint64_t seed)
    : name_("fault disk " + std::to_string(reinterpret_cast<uintptr_t>(this))),
      vfs_(*sqlite3_vfs_find(nullptr)),
      random_(seed) {
  vfs_.szOsFile = sizeof(Handle);
  vfs_.zName = name_.c_str();
  vfs_.pAppData = this;
  vfs_.xOpen = Methods::Open;
  vfs_.xDelete = Methods::Delete;
  vfs_.xAccess = Methods::Exists;
  vfs_.xFullPathname = [](sqlite3_vfs*, const char* name, int size, char* out) {
    sqlite3_snprintf(size, out, "%s", name);
    return SQLITE_OK;
  };
  sqlite3_vfs_register(&vfs_, 0);
}

FaultDisk::~FaultDisk() { sqlite3_vfs_unregister(&vfs_); }

void FaultDisk::Schedule(Fault fault, int64_t after, int64_t count) {
  fault_ = fault;
  until_fault_ = after;
  faults_left_ = count;
}

int FaultDisk::NextFault(bool lengthens) {
  if (faults_left_ == 0 || until_fault_-- > 0) return SQLITE_OK;
  if (fault_ == Fault::kFull && !lengthens) return SQLITE_OK;
  --faults_left_;
  ++faults_;
  if (fault_ == Fault::kKill) Kill();
  return fault_ == Fault::kFull ? SQLITE_FULL : SQLITE_IOERR_WRITE;
}

void FaultDisk::Apply(const Change& change, std::string& contents) {
  const size_t end = change.offset + change.bytes.size();
  if (change.bytes.empty() || end > contents.size()) contents.resize(end);
  contents.replace(change.offset, change.bytes.size(), change.bytes);
}

int FaultDisk::Modify(File& file, Change change) {
  const int code = NextFault(change.offset + change.bytes.size() > file.visible.size());
  if (code == SQLITE_OK || (code != SQLITE_FULL && random_() % 2 == 0)) {
    Apply(change, file.visible);
    file.unsynced.push_back(std::move(change));
  }
  return code;
}

void FaultDisk::CutPower() {
  Kill();
  for (auto& [name, file] : files_) {
    const uint64_t quarters_kept = random_() % 5;
    for (const Change& change : file.unsynced) {
      for (size_t at = 0; at == 0 || at < change.bytes.size(); at += kSectorBytes) {
        if (random_() % 4 >= quarters_kept) continue;
        Apply({change.offset + static_cast<int64_t>(at), change.bytes.substr(at, kSectorBytes)},
              file.durable);
      }
    }
    file.visible = file.durable;
    file.unsynced.clear();
  }
}

FaultDisk::Image FaultDisk::Save() const {
  Image image;
  for (const auto& [name, file] : files_) image[name] = file.visible;
  return image;
}

void FaultDisk::Restore(const Image& image) {
  Kill();
  for (auto& [name, file] : files_) file = {};
  for (const auto& [name, contents] : image) files_[name] = {contents, contents, {}};
}

}  // namespace bitrade
