// Writes out bitrades, from a search or from the matches that a run kept, in constant memory.

#ifndef COMMON_LISTING_LISTING_H_
#define COMMON_LISTING_LISTING_H_

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "common/dissection/records.h"
#include "common/formats/format.h"
#include "common/listing/part.h"
#include "common/query/question.h"
#include "common/search/filter/filter.h"
#include "common/search/instruction_set.h"

namespace bitrade {

struct ListingOptions {
  Format format = Format::kGrid;
  // One bitrade for each matching species, or else one for each matching class.
  bool species = false;
  Filter filter;
  Part part;
  // If set, it takes the place of `filter`. A listing prunes whenever the question allows.
  std::shared_ptr<const Question> question{};
  // The cubic graph that is dual to each triangulation, in a format that holds graphs.
  bool dual = false;
  // If the question is of dissections, its matches are listed in this format.
  DissectionFormat dissection_format = DissectionFormat::kLine;
};

// Takes the file's header, then runs of whole records. Never called by two threads at once. After
// an error it is not called again, and the listing ends with that error.
using ListingSink = std::function<absl::Status(std::string_view bytes)>;

// Lists the bitrades of one size. The records do not depend on `threads`, and those of all the
// parts are those of the whole; with several threads, their order varies above size 16.
absl::Status ListSize(int size, const ListingOptions& options, int threads,
                      InstructionSet instruction_set, const ListingSink& sink);

// Gives each species::Encode code to its argument, until that returns false.
using CodeSource = std::function<absl::Status(const std::function<bool(const std::string&)>&)>;

// Lists the given species, in order. DataLoss if a code is not that of a species.
absl::Status ListCodes(const CodeSource& source, const ListingOptions& options,
                       const ListingSink& sink);

}  // namespace bitrade

#endif  // COMMON_LISTING_LISTING_H_
