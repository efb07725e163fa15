#include "common/counting/published.h"

#include <algorithm>
#include <array>
#include <span>

#include "absl/strings/str_cat.h"
#include "common/bitrade/triangulation.h"
#include "common/counting/check.h"

namespace bitrade {
namespace {

// Each starts at kMinSize.
constexpr auto kClasses = std::to_array<uint64_t>(
    {1,    0,     3,     1,      6,      9,       30,      51,       198,      470,      1623,
     4830, 16070, 51948, 175047, 588120, 2015226, 6933048, 24123941, 84428820, 297753519});
constexpr auto kSpecies = std::to_array<uint64_t>({1,
                                                   0,
                                                   1,
                                                   1,
                                                   2,
                                                   2,
                                                   8,
                                                   8,
                                                   32,
                                                   57,
                                                   185,
                                                   466,
                                                   1543,
                                                   4583,
                                                   15374,
                                                   50116,
                                                   171168,
                                                   582603,
                                                   2024119,
                                                   7057472,
                                                   24873248,
                                                   88111772,
                                                   314301078,
                                                   1126716000,
                                                   4060375677,
                                                   14697571234,
                                                   53432834170,
                                                   195015189626,
                                                   714404259151,
                                                   2626130395699,
                                                   9685071313079});
constexpr auto kFourConnected = std::to_array<uint64_t>(
    {1,           0,          1,          0,           2,           1,
     5,           3,          18,         19,          79,          134,
     501,         1147,       3976,       11055,       37231,       114560,
     384053,      1244056,    4193857,    13977946,    47522279,    161222224,
     553033544,   1899744032, 6571595339, 22793047258, 79449718217, 277760027418,
     974836112457});

// The largest size, up to `max_size`, that `counts` covers.
int LastSize(std::span<const uint64_t> counts, int max_size) {
  return std::min(max_size, kMinSize + static_cast<int>(counts.size()) - 1);
}

std::optional<uint64_t> LookUp(std::span<const uint64_t> counts, int size) {
  if (size < kMinSize || size > LastSize(counts, size)) return std::nullopt;
  return counts[size - kMinSize];
}

counting::Fault CompareIfPublished(uint64_t found, std::optional<uint64_t> published,
                                   const char* unit, Coverage coverage) {
  return published ? counting::Compare(found, *published, unit, coverage) : std::nullopt;
}

}  // namespace

std::optional<uint64_t> PublishedClasses(int size) { return LookUp(kClasses, size); }

std::optional<uint64_t> PublishedSpecies(int size) { return LookUp(kSpecies, size); }

std::optional<uint64_t> PublishedFourConnectedSpecies(int size) {
  return LookUp(kFourConnected, size);
}

CheckResult CompareWithPublished(const Tally& tally, int max_size, Coverage coverage) {
  return counting::CheckEachSize(
      "published counts", tally, max_size,
      [&](int size, const Census& census) {
        const counting::Fault fault =
            CompareIfPublished(census.classes, PublishedClasses(size), "classes", coverage);
        return fault ? fault
                     : CompareIfPublished(census.species, PublishedSpecies(size), "species",
                                          coverage);
      },
      absl::StrCat("classes to size ", LastSize(kClasses, max_size), " and species to size ",
                   LastSize(kSpecies, max_size),
                   coverage == Coverage::kComplete ? " agree" : " are within them so far"));
}

CheckResult CompareFourConnectedWithPublished(const Tally& matches, int max_size,
                                              Coverage coverage) {
  return counting::CheckEachSize(
      "published 4-connected counts", matches, max_size,
      [&](int size, const Census& census) {
        return CompareIfPublished(census.species, PublishedFourConnectedSpecies(size),
                                  "4-connected species", coverage);
      },
      counting::Agreement(LastSize(kFourConnected, max_size), coverage));
}

}  // namespace bitrade
