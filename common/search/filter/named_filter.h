// The interface for a filter of your own: a test that a search applies to every species. Write one
// file like this, and build it with the macro in cli/filter_binary.bzl:
//
//   bool IsAsymmetric(const bitrade::Triangulation&, const bitrade::SpeciesSummary& species) {
//     return species.classes == 12 && species.automorphisms == 1;
//   }
//
//   const bitrade::FilterRegistration kRegistration({
//       .name = "asymmetric",
//       .version = 1,
//       .description = "species with no symmetry at all",
//       .matches = IsAsymmetric,
//   });
//
// Registration happens before main(). After that everything here is thread-safe.

#ifndef COMMON_SEARCH_FILTER_NAMED_FILTER_H_
#define COMMON_SEARCH_FILTER_NAMED_FILTER_H_

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "common/bitrade/triangulation.h"
#include "common/search/tally.h"

namespace bitrade {

// The strings must last as long as the program, as literals do.
struct NamedFilter {
  // What follows --filter: up to 64 ASCII letters, digits, hyphens and underscores.
  std::string_view name;
  // From 1. Raise it whenever an answer could change: a run accepts only the version it began with.
  int version = 0;
  std::string_view description;
  // Sees one class of each species, and may be called from many threads at once. The answer must be
  // the same whichever class it sees and however that is numbered. It must not throw.
  bool (*matches)(const Triangulation& graph, const SpeciesSummary& species) = nullptr;
};

// Define one at namespace scope to make a filter known to the program.
class FilterRegistration {
 public:
  explicit FilterRegistration(const NamedFilter& filter) noexcept;
};

// Every filter in this program, by name.
std::vector<NamedFilter> NamedFilters();

// NotFound, listing the names that there are, if this program has no such filter.
// FailedPrecondition if it was registered twice, or against the rules above.
absl::StatusOr<NamedFilter> FindNamedFilter(std::string_view name);

}  // namespace bitrade

#endif  // COMMON_SEARCH_FILTER_NAMED_FILTER_H_
