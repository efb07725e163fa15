#include "common/search/filter/filter.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/bitrade/species.h"

namespace bitrade {
namespace {

// The three numbers in increasing order, which all the classes of a species share.
std::array<int, 3> Sorted(const Shape& shape) {
  const auto [a, b, c] = shape;
  return {std::min({a, b, c}), std::max(std::min(a, b), std::min(std::max(a, b), c)),
          std::max({a, b, c})};
}

absl::Status CheckShape(const Shape& shape, int max_size) {
  const auto refuse = [&](const auto&... reason) {
    return absl::InvalidArgumentError(absl::StrCat("the shape ", ToString(shape), reason...));
  };
  const auto [least, middle, greatest] = Sorted(shape);
  if (least < 2) {
    return refuse(" is impossible: a bitrade has at least 2 rows, 2 columns and 2 symbols");
  }
  const int64_t size = int64_t{least} + middle + greatest - 2;
  if (size < int64_t{2} * greatest) {
    return refuse(" is impossible: it means size ", size,
                  ", but each row, column and symbol needs 2 cells, so no number may pass ",
                  size / 2);
  }
  if (size > max_size) {
    return refuse(" means size ", size, " (rows + columns + symbols - 2), but the search ends at ",
                  "size ", max_size);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Shape> ParseShape(std::string_view text) {
  const std::string copy(text);
  const std::vector<std::string> parts = absl::StrSplit(copy, ',');
  Shape shape;
  if (parts.size() != 3 || !absl::SimpleAtoi(parts[0], &shape.rows) ||
      !absl::SimpleAtoi(parts[1], &shape.columns) || !absl::SimpleAtoi(parts[2], &shape.symbols)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "'", absl::Utf8SafeCHexEscape(copy),
        "' is not a shape; give the numbers of rows, columns and symbols, as in 4,5,5"));
  }
  return shape;
}

bool IsFourConnected(const Triangulation& graph) {
  // Every triangle has a corner of each colour, so it has an edge between a row and a column: a
  // cell. The faces on that edge use two symbols; any third that both lines hold is a cut.
  const auto& [row, column, symbol] = graph.vertex;
  std::array<uint64_t, kMaxSize + 2> symbols_in{};
  for (int t = 0; t < graph.triangles(); t += 2) {
    symbols_in[row[t]] |= uint64_t{1} << symbol[t];
    symbols_in[column[t]] |= uint64_t{1} << symbol[t];
  }
  uint64_t third_symbols = 0;
  for (int t = 0; t < graph.triangles(); t += 2) {
    uint64_t shared = symbols_in[row[t]] & symbols_in[column[t]];
    shared &= shared - 1;
    third_symbols |= shared & (shared - 1);
  }
  return third_symbols == 0;
}

absl::StatusOr<Filter> Filter::Make(const FilterSpec& spec, int max_size) {
  if (spec.shape) {
    if (absl::Status status = CheckShape(*spec.shape, max_size); !status.ok()) return status;
  }
  if (spec.min_automorphisms < 0) {
    return absl::InvalidArgumentError(absl::StrCat("the least number of automorphisms is ",
                                                   spec.min_automorphisms, "; give 1 or more"));
  }
  Filter filter;
  filter.spec_ = spec;
  if (spec.name.empty()) {
    if (spec.version == 0) return filter;
    return absl::InvalidArgumentError("a filter has a version but no name");
  }

  const absl::StatusOr<NamedFilter> named = FindNamedFilter(spec.name);
  if (!named.ok()) return named.status();
  if (spec.version != 0 && spec.version != named->version) {
    return absl::FailedPreconditionError(absl::StrCat(
        "the run needs version ", spec.version, " of the filter '", spec.name,
        "', but this binary has version ", named->version, "; use the binary that began the run"));
  }
  filter.spec_.version = named->version;
  filter.named_ = *named;
  return filter;
}

bool Filter::Matches(const Triangulation& graph, const SpeciesSummary& species) const {
  // Cheapest first.
  return species.automorphisms >= spec_.min_automorphisms &&
         (!spec_.shape || Sorted(*spec_.shape) == Sorted(species.shape)) &&
         (!spec_.four_connected || IsFourConnected(graph)) &&
         (named_.matches == nullptr || named_.matches(graph, species));
}

bool Filter::MatchesClass(const Triangulation& graph) const {
  return !spec_.shape || *spec_.shape == ShapeOf(graph);
}

void Filter::AddMatches(const SpeciesSummary& species, uint64_t count, Tally& matches) const {
  if (!spec_.shape || count == 0) {
    AddSpecies(species, count, matches);
    return;
  }
  Tally whole;
  AddSpecies(species, count, whole);
  const uint64_t classes = whole[species.size()].by_shape[*spec_.shape];
  Census& census = matches[species.size()];
  census.species += count;
  census.classes += classes;
  census.by_shape[*spec_.shape] += classes;
  census.by_automorphisms[species.automorphisms] += classes;
}

}  // namespace bitrade
