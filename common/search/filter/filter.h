// Decides which species and classes match a FilterSpec. Immutable, and thread-safe.

#ifndef COMMON_SEARCH_FILTER_FILTER_H_
#define COMMON_SEARCH_FILTER_FILTER_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "common/bitrade/shape.h"
#include "common/bitrade/triangulation.h"
#include "common/search/filter/filter_spec.h"
#include "common/search/filter/named_filter.h"
#include "common/search/tally.h"

namespace bitrade {

// Reads "R,C,S". InvalidArgument for anything but three whole numbers.
absl::StatusOr<Shape> ParseShape(std::string_view text);

// Whether no three vertices cut the graph apart; that is, whether every triangle is a face.
bool IsFourConnected(const Triangulation& graph);

class Filter {
 public:
  // Matches everything.
  Filter() = default;

  // InvalidArgument for a negative number, or for a shape that no spherical bitrade of size up to
  // `max_size` can have. For a named filter, fails as FindNamedFilter does, or with
  // FailedPrecondition if this binary has another version. Version 0 takes the one that it has.
  static absl::StatusOr<Filter> Make(const FilterSpec& spec, int max_size = kMaxSize);

  // With the version filled in: what a run should record.
  const FilterSpec& spec() const { return spec_; }
  bool empty() const { return spec_.empty(); }

  // Whether some class of the species matches.
  bool Matches(const Triangulation& graph, const SpeciesSummary& species) const;

  // Whether a class of a matching species matches. Only the shape tells such classes apart.
  bool MatchesClass(const Triangulation& graph) const;

  // Adds `count` matching species like `species`, with those of their classes that match.
  void AddMatches(const SpeciesSummary& species, uint64_t count, Tally& matches) const;

 private:
  FilterSpec spec_;
  NamedFilter named_;
};

}  // namespace bitrade

#endif  // COMMON_SEARCH_FILTER_FILTER_H_
