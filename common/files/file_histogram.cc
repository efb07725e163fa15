#include "common/files/file_histogram.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "absl/hash/hash.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/bitrade/species_form.h"
#include "common/dissection/line.h"
#include "common/formats/codecs/codecs.h"
#include "common/result/value_order.h"

namespace bitrade::files {
namespace {

// The lines that equal records share, from the finest equivalence to the coarsest.
std::vector<std::string> CanonicalLines(const Record& record) {
  if (const Dissection* dissection = record.dissection()) {
    return {DissectionLine(CanonicalForm(*dissection))};
  }
  const Tau tau = ToTau(record.bitrade()->bitrade);
  return {formats::CanonicalText(tau), formats::CanonicalText(CanonicalSpeciesForm(tau))};
}

}  // namespace

FileHistogram::FileHistogram(std::vector<std::string> properties, bool of_dissections)
    : properties_(std::move(properties)),
      count_names_(of_dissections ? std::vector<std::string>{"records", "dissections"}
                                  : std::vector<std::string>{"records", "classes", "species"}) {}

bool FileHistogram::KeyOrder::operator()(const Key& a, const Key& b) const {
  if (a.first != b.first) return a.first < b.first;
  return std::ranges::lexicographical_compare(a.second, b.second, [](const auto& x, const auto& y) {
    return x && y ? NaturallyBefore(*x, *y) : x.has_value() && !y.has_value();
  });
}

void FileHistogram::Add(const Record& record) {
  const int size = record.dissection() != nullptr ? record.dissection()->size()
                                                  : record.bitrade()->bitrade.size();
  Row& row = rows_[{size, record.values}];
  const std::vector<std::string> lines = CanonicalLines(record);
  if (row.records++ == 0) row.witness = lines.front();
  row.distinct.resize(lines.size());
  for (size_t i = 0; i < lines.size(); ++i) {
    row.distinct[i].emplace(std::hash<std::string>()(lines[i]),
                            absl::Hash<std::string>()(lines[i]));
  }
}

std::vector<std::string> FileHistogram::Row::Counts() const {
  std::vector<std::string> counts = {absl::StrCat(records)};
  for (const Fingerprints& set : distinct) counts.push_back(absl::StrCat(set.size()));
  return counts;
}

std::string FileHistogram::ToTable() const {
  std::vector<std::vector<std::string>> lines = {{"size"}};
  lines[0].insert(lines[0].end(), properties_.begin(), properties_.end());
  lines[0].insert(lines[0].end(), count_names_.begin(), count_names_.end());
  lines[0].emplace_back("witness");
  for (const auto& [key, row] : rows_) {
    std::vector<std::string>& line = lines.emplace_back(1, absl::StrCat(key.first));
    for (const auto& value : key.second) line.push_back(value.value_or("-"));
    for (const std::string& count : row.Counts()) line.push_back(count);
    line.push_back(row.witness);
  }
  // The witness, which is last, is not padded.
  std::vector<size_t> widths(lines[0].size() - 1);
  for (const auto& line : lines) {
    for (size_t i = 0; i < widths.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  std::string table;
  for (const auto& line : lines) {
    for (size_t i = 0; i < widths.size(); ++i) {
      absl::StrAppendFormat(&table, "%*s  ", static_cast<int>(widths[i]), line[i]);
    }
    absl::StrAppend(&table, line.back(), "\n");
  }
  return table;
}

std::string FileHistogram::ToJson() const {
  using Json = nlohmann::ordered_json;
  Json sizes = Json::array();
  for (const auto& [key, row] : rows_) {
    if (sizes.empty() || sizes.back()["size"] != key.first) {
      sizes.push_back({{"size", key.first}, {"histogram", Json::array()}});
    }
    Json entry;
    for (const auto& value : key.second) entry["values"].push_back(value ? Json(*value) : Json());
    const std::vector<std::string> counts = row.Counts();
    for (size_t i = 0; i < counts.size(); ++i) entry[count_names_[i]] = counts[i];
    entry["witness"] = row.witness;
    sizes.back()["histogram"].push_back(std::move(entry));
  }
  const Json all = {{"count_by", properties_}, {"sizes", sizes}};
  return all.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace bitrade::files
