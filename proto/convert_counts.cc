// The conversions of what a search counts.

#include <algorithm>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/util/status_macros.h"
#include "proto/convert.h"
#include "proto/field_checks.h"

namespace bitrade {
namespace {

// Enters one line of a breakdown, taking its classes from those that are not yet accounted for.
template <typename Key>
bool Enter(const Key& key, uint64_t classes, std::map<Key, uint64_t>& counts, uint64_t& left) {
  if (classes == 0 || classes > left) return false;
  left -= classes;
  const size_t before = counts.size();
  counts.emplace_hint(counts.end(), key, classes);
  return counts.size() > before;
}

absl::StatusOr<Census> ToCensus(const v1::Census& message) {
  const uint32_t size = message.size();
  RETURN_IF_ERROR(CheckRange("a size in the tally", size, kMinSize, kMaxSize));
  const auto impossible = [size](const char* what) {
    return absl::InvalidArgumentError(
        absl::StrCat("the tally at size ", size, " has an impossible ", what));
  };
  Census census;
  census.species = message.species();
  census.classes = message.classes();
  if (census.classes == 0 || census.species > census.classes) return impossible("total");

  uint64_t left = census.classes;
  for (const auto& line : message.by_shape()) {
    if (line.rows() < 2 || line.columns() < 2 || uint64_t{line.rows()} + line.columns() > size) {
      return impossible("shape");
    }
    const int rows = static_cast<int>(line.rows());
    const int columns = static_cast<int>(line.columns());
    const Shape shape{rows, columns, static_cast<int>(size) + 2 - rows - columns};
    if (!Enter(shape, line.classes(), census.by_shape, left)) return impossible("count by shape");
  }
  if (left != 0) return impossible("count by shape");

  left = census.classes;
  for (const auto& line : message.by_automorphisms()) {
    const uint32_t order = line.automorphisms();
    if (order == 0 || size % order != 0) return impossible("automorphism order");
    if (!Enter(static_cast<int>(order), line.classes(), census.by_automorphisms, left)) {
      return impossible("count by automorphisms");
    }
  }
  if (left != 0) return impossible("count by automorphisms");
  return census;
}

}  // namespace

v1::Tally ToProto(const Tally& tally) {
  v1::Tally message;
  for (const auto& [size, census] : tally) {
    v1::Census& entry = *message.add_sizes();
    entry.set_size(size);
    entry.set_species(census.species);
    entry.set_classes(census.classes);
    for (const auto& [shape, classes] : census.by_shape) {
      auto& line = *entry.add_by_shape();
      line.set_rows(shape.rows);
      line.set_columns(shape.columns);
      line.set_classes(classes);
    }
    for (const auto& [order, classes] : census.by_automorphisms) {
      auto& line = *entry.add_by_automorphisms();
      line.set_automorphisms(order);
      line.set_classes(classes);
    }
  }
  return message;
}

absl::StatusOr<Tally> FromProto(const v1::Tally& tally) {
  Tally result;
  for (const v1::Census& entry : tally.sizes()) {
    ASSIGN_OR_RETURN(Census census, ToCensus(entry));
    if (!result.emplace(static_cast<int>(entry.size()), std::move(census)).second) {
      return absl::InvalidArgumentError(
          absl::StrCat("the tally has size ", entry.size(), " twice"));
    }
  }
  return result;
}

void ToProto(const DissectionTally& tally, DissectionMessages& messages) {
  for (const auto& [size, counts] : tally) {
    v1::DissectionCounts& message = *messages.Add();
    message.set_size(size);
    message.set_all(counts.all);
    message.set_separated(counts.separated);
    message.set_perfect(counts.perfect);
    message.set_matching(counts.matching);
  }
}

absl::StatusOr<DissectionTally> FromProto(const DissectionMessages& messages) {
  DissectionTally tally;
  for (const v1::DissectionCounts& message : messages) {
    RETURN_IF_ERROR(CheckRange("a size of dissections", message.size(), kMinSize, kMaxSize));
    const DissectionCounts counts{message.all(), message.separated(), message.perfect(),
                                  message.matching()};
    if (counts.all == 0 ||
        std::max({counts.separated, counts.perfect, counts.matching}) > counts.all ||
        !tally.emplace(static_cast<int>(message.size()), counts).second) {
      return absl::InvalidArgumentError(
          absl::StrCat("the dissections of size ", message.size(), " have impossible counts"));
    }
  }
  return tally;
}

void ToProto(const Histogram& histogram, RowMessages& messages) {
  for (const auto& [key, row] : histogram) {
    v1::HistogramRow& message = *messages.Add();
    message.set_size(key.size);
    message.mutable_values()->Assign(key.values.begin(), key.values.end());
    message.set_classes(row.classes);
    message.set_species(row.species);
    message.set_dissections(row.dissections);
    message.set_witness(row.witness);
  }
}

absl::StatusOr<Histogram> FromProto(const RowMessages& messages) {
  Histogram histogram;
  for (const v1::HistogramRow& message : messages) {
    RETURN_IF_ERROR(CheckRange("a size in the histogram", message.size(), kMinSize, kMaxSize));
    RETURN_IF_ERROR(
        CheckRange("the number of values in a row", message.values_size(), 1, kMaxCountBy));
    for (const std::string& value : message.values()) {
      RETURN_IF_ERROR(CheckText("a value in the histogram", value, kMaxValueBytes));
    }
    RETURN_IF_ERROR(CheckText("a witness", message.witness(), kMaxWitnessBytes));
    RowKey key{static_cast<int>(message.size()),
               {message.values().begin(), message.values().end()}};
    RowCounts row{message.classes(), message.species(), message.dissections(), message.witness()};
    const bool possible =
        !row.empty() && row.species <= row.classes && (row.classes == 0 || row.dissections == 0);
    if (!possible || !histogram.emplace(std::move(key), std::move(row)).second) {
      return absl::InvalidArgumentError(
          absl::StrCat("the histogram at size ", message.size(), " has an impossible row"));
    }
  }
  return histogram;
}

}  // namespace bitrade
