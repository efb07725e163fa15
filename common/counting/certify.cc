#include "common/counting/certify.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "common/bitrade/species.h"
#include "common/counting/check.h"
#include "common/counting/formulas.h"

namespace bitrade {
namespace {

using counting::Compare;
using counting::Fault;

Fault FindMassFault(int size, const Census& census, Coverage coverage) {
  absl::uint128 mass = 0;
  for (const auto& [order, classes] : census.by_automorphisms) {
    if (order <= 0 || size % order != 0) {
      return absl::StrCat("a group of order ", order, ", which does not divide the size");
    }
    mass += absl::uint128{classes} * (size / order);
  }
  return Compare(mass, RootedCount(size), "rooted bitrades", coverage);
}

template <typename Counts>
Fault FindSumFault(const Counts& counts, const char* unit, uint64_t classes) {
  absl::uint128 sum = 0;
  for (const auto& [key, count] : counts) sum += count;
  return Compare(sum, classes, unit, Coverage::kComplete);
}

Fault FindCensusFault(int size, const Census& census, Coverage coverage) {
  if (Fault fault = FindSumFault(census.by_shape, "classes by shape", census.classes)) return fault;
  if (Fault fault =
          FindSumFault(census.by_automorphisms, "classes by automorphisms", census.classes)) {
    return fault;
  }
  for (const auto& [shape, count] : census.by_shape) {
    if (int64_t{shape.rows} + shape.columns + shape.symbols != size + 2) {
      return absl::StrCat("the shape ", ToString(shape), " of another size");
    }
  }
  // The rest holds only of whole species, and the paper engine meets their classes one by one.
  if (coverage == Coverage::kPartial) return std::nullopt;
  if (census.species > census.classes ||
      absl::uint128{census.species} * kMaxClassesInSpecies < census.classes) {
    return absl::StrCat(census.species, " species, which cannot hold ", census.classes, " classes");
  }
  for (const auto& [shape, count] : census.by_shape) {
    const auto [r, c, s] = shape;
    for (const Shape& conjugate : {Shape{c, r, s}, Shape{c, s, r}}) {
      const auto other = census.by_shape.find(conjugate);
      if (other == census.by_shape.end() || other->second != count) {
        return absl::StrCat("unequal counts for the shapes ", ToString(shape), " and ",
                            ToString(conjugate));
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<CheckResult> Certify(const Tally& tally, int max_size, Coverage coverage) {
  const std::string agreement = counting::Agreement(max_size, coverage);
  CheckResult mass = counting::CheckEachSize(
      "mass formula", tally, max_size,
      [&](int size, const Census& census) { return FindMassFault(size, census, coverage); },
      agreement);
  CheckResult classes = counting::CheckEachSize(
      "class formula", tally, max_size,
      [&](int size, const Census& census) {
        return Compare(census.classes, ClassCount(size), "classes", coverage);
      },
      agreement);
  for (const auto& [size, census] : tally) {
    if (size < kMinSize || size > max_size) {
      counting::AddFault(size, "a count, but is outside the run", classes);
    }
  }
  return {std::move(mass), std::move(classes), CheckCensus(tally, max_size, coverage)};
}

CheckResult CheckCensus(const Tally& tally, int max_size, Coverage coverage) {
  return counting::CheckEachSize(
      "census", tally, max_size,
      [&](int size, const Census& census) { return FindCensusFault(size, census, coverage); },
      "the counts by shape and by automorphisms fit the totals");
}

}  // namespace bitrade
