// Counts of matches by the values of some properties, each with an example. Plain values.

#ifndef COMMON_RESULT_HISTOGRAM_H_
#define COMMON_RESULT_HISTOGRAM_H_

#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace bitrade {

inline constexpr size_t kMaxCountBy = 8;  // Values in a row.
// Values and witnesses are UTF-8 without control characters, of at most these lengths.
inline constexpr size_t kMaxValueBytes = 512;
inline constexpr size_t kMaxWitnessBytes = 2048;

struct RowKey {
  int size = 0;
  std::vector<std::string> values;  // One for each of Query::count_by. Booleans are true and false.

  friend auto operator<=>(const RowKey&, const RowKey&) = default;
};

// A row of bitrades has no dissections, and a row of dissections has nothing else.
struct RowCounts {
  bool empty() const { return classes == 0 && species == 0 && dissections == 0; }

  uint64_t classes = 0;
  uint64_t species = 0;  // Those with a class in the row, so a species may be in several rows.
  uint64_t dissections = 0;
  // Any one of them: a bitrade's `canonical` line or a dissection's line, without the newline. Two
  // right answers may differ in it, so equality ignores it.
  std::string witness{};

  friend bool operator==(const RowCounts& a, const RowCounts& b) {
    return a.classes == b.classes && a.species == b.species && a.dissections == b.dissections;
  }
};

// It holds no empty rows.
using Histogram = std::map<RowKey, RowCounts>;

// A row keeps the witness that it has.
void Add(const RowCounts& part, RowCounts& total);
void Subtract(const RowCounts& part, RowCounts& total);

// No less than the row takes in a report.
size_t ReportBytes(const RowKey& key, const RowCounts& counts);
size_t ReportBytes(const Histogram& histogram);

}  // namespace bitrade

#endif  // COMMON_RESULT_HISTOGRAM_H_
