// Counts the records of a file by size and by the values of some properties. Not thread-safe.

#ifndef COMMON_FILES_FILE_HISTOGRAM_H_
#define COMMON_FILES_FILE_HISTOGRAM_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "common/files/input_file.h"

namespace bitrade::files {

class FileHistogram {
 public:
  FileHistogram(std::vector<std::string> properties, bool of_dissections);

  void Add(const Record& record);

  // Each ends with a newline.
  std::string ToTable() const;
  std::string ToJson() const;

 private:
  // A value is missing where its property does not apply.
  using Key = std::pair<int, std::vector<std::optional<std::string>>>;
  struct KeyOrder {
    bool operator()(const Key& a, const Key& b) const;
  };
  // 128 bits of hash stand for a canonical line.
  using Fingerprints = absl::flat_hash_set<std::pair<uint64_t, uint64_t>>;

  struct Row {
    // As `count_names_`.
    std::vector<std::string> Counts() const;

    uint64_t records = 0;
    std::vector<Fingerprints> distinct;  // The classes and the species, or the dissections.
    std::string witness;
  };

  std::vector<std::string> properties_;
  std::vector<std::string> count_names_;
  std::map<Key, Row, KeyOrder> rows_;
};

}  // namespace bitrade::files

#endif  // COMMON_FILES_FILE_HISTOGRAM_H_
