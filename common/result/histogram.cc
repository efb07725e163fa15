#include "common/result/histogram.h"

namespace bitrade {

void Add(const RowCounts& part, RowCounts& total) {
  total.classes += part.classes;
  total.species += part.species;
  total.dissections += part.dissections;
  if (total.witness.empty()) total.witness = part.witness;
}

void Subtract(const RowCounts& part, RowCounts& total) {
  total.classes -= part.classes;
  total.species -= part.species;
  total.dissections -= part.dissections;
}

size_t ReportBytes(const RowKey& key, const RowCounts& counts) {
  constexpr size_t kFixedBytes = 32;  // The size, two counts, and their tags.
  constexpr size_t kBytesBeforeText = 3;
  size_t bytes = kFixedBytes + counts.witness.size();
  for (const std::string& value : key.values) bytes += kBytesBeforeText + value.size();
  return bytes;
}

size_t ReportBytes(const Histogram& histogram) {
  size_t bytes = 0;
  for (const auto& [key, counts] : histogram) bytes += ReportBytes(key, counts);
  return bytes;
}

}  // namespace bitrade
