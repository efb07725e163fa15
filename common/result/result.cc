#include "common/result/result.h"

namespace bitrade {
namespace {

// Applies `change(from, to)` for each entry of `part`, and drops the entries that it empties.
template <typename Map, typename Change>
void Combine(const Map& part, Map& total, Change change) {
  for (const auto& [key, value] : part) {
    const auto entry = total.try_emplace(key).first;
    change(value, entry->second);
    if (entry->second == typename Map::mapped_type{}) total.erase(entry);
  }
}

void SubtractCensus(const Census& part, Census& total) {
  const auto subtract = [](uint64_t count, uint64_t& sum) { sum -= count; };
  total.species -= part.species;
  total.classes -= part.classes;
  Combine(part.by_shape, total.by_shape, subtract);
  Combine(part.by_automorphisms, total.by_automorphisms, subtract);
}

void AddDissections(const DissectionCounts& part, DissectionCounts& total) {
  total = {total.all + part.all, total.separated + part.separated, total.perfect + part.perfect,
           total.matching + part.matching};
}

void SubtractDissections(const DissectionCounts& part, DissectionCounts& total) {
  total = {total.all - part.all, total.separated - part.separated, total.perfect - part.perfect,
           total.matching - part.matching};
}

}  // namespace

void Add(const Result& part, Result& total) {
  Add(part.found, total.found);
  Add(part.matched, total.matched);
  Combine(part.dissections, total.dissections, AddDissections);
  Combine(part.histogram, total.histogram, [](const auto& row, auto& sum) { Add(row, sum); });
}

void Subtract(const Result& part, Result& total) {
  Combine(part.found, total.found, SubtractCensus);
  Combine(part.matched, total.matched, SubtractCensus);
  Combine(part.dissections, total.dissections, SubtractDissections);
  Combine(part.histogram, total.histogram, [](const auto& row, auto& sum) { Subtract(row, sum); });
}

}  // namespace bitrade
