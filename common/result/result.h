// Everything that a search counts, as one value that can be added, subtracted and compared. The
// queue moves and stores it without knowing what was asked. Plain values.

#ifndef COMMON_RESULT_RESULT_H_
#define COMMON_RESULT_RESULT_H_

#include <cstdint>
#include <map>

#include "common/result/histogram.h"
#include "common/search/tally.h"

namespace bitrade {

// The triangle dissections with one number of pieces, which is the size of their bitrades.
struct DissectionCounts {
  uint64_t all = 0;
  uint64_t separated = 0;
  uint64_t perfect = 0;
  uint64_t matching = 0;  // 0 unless the query selects.

  friend bool operator==(const DissectionCounts&, const DissectionCounts&) = default;
};

// Keyed by size. A size with no dissection has no entry.
using DissectionTally = std::map<int, DissectionCounts>;

struct Result {
  // Every node that the search entered. Under Query::only_matches that may be only a part of all.
  Tally found;
  // Empty unless the query selects. The matching species and their matching classes; with
  // Query::dissections, the species that have a matching dissection. The paper engine credits all
  // of a species to the job that meets its least class, so there it may exceed `found` within one
  // job.
  Tally matched;
  DissectionTally dissections{};  // Empty without Query::dissections.
  Histogram histogram{};          // Of the matches. Empty without Query::count_by.

  friend bool operator==(const Result&, const Result&) = default;
};

void Add(const Result& part, Result& total);

// Undoes Add, except that a row which remains keeps its witness, whichever part gave it.
void Subtract(const Result& part, Result& total);

}  // namespace bitrade

#endif  // COMMON_RESULT_RESULT_H_
