// Counts by size, in each of the result formats. Thread-safe.

#ifndef CLI_VIEW_COUNTS_H_
#define CLI_VIEW_COUNTS_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "cli/view/histogram.h"
#include "common/search/tally.h"
#include "common/util/json_object.h"

namespace bitrade {

// One kind of count, at every size from kMinSize to the maximum.
struct Series {
  std::string name;  // As in "matching_classes".
  std::map<int, uint64_t> by_size;
  // If it counts classes: the tally that breaks them down, and what its JSON keys start with.
  const Tally* census = nullptr;
  std::string census_prefix{};
  bool from_formula = false;  // Then it is exact, however the run stands.
};

// How far counts may be trusted.
enum class Standing { kFinal, kUnfinished, kWrong };

struct Counts {
  int max_size = 0;
  Standing standing = Standing::kFinal;
  std::vector<Series> series{};
  std::vector<std::string> notes{};  // Shown above a table.
  HistogramView histogram{};
};

struct CountsFormat {
  std::string format = "table";  // Or "json", "csv", "bfile" or "latex".
  std::string by;  // "", "shape" or "automorphisms"; or with a histogram, "size" or "least-size".
  std::string column;  // The series for a b-file; "" for the first.
};

// InvalidArgument if the parts of `format` do not go together.
absl::Status CheckFormat(const CountsFormat& format);

// InvalidArgument if `format` asks for something that `counts` lacks.
absl::Status CheckAvailable(const Counts& counts, const CountsFormat& format);

// The members "max_size", "complete" and "sizes".
JsonObject CountsJson(const Counts& counts, const std::string& requested_by);

// Any format but JSON. Each marks counts that are not final; a b-file cannot, so it is refused.
absl::StatusOr<std::string> CountsText(const Counts& counts, const CountsFormat& format);

}  // namespace bitrade

#endif  // CLI_VIEW_COUNTS_H_
