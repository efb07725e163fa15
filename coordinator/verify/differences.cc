#include "coordinator/verify/differences.h"

#include <initializer_list>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

// Calls visit(key, left, right) wherever the maps differ. A missing entry counts as an empty one.
template <typename Map, typename Visit>
void ForEachDifference(const Map& left, const Map& right, Visit visit) {
  std::set<typename Map::key_type> keys;
  for (const Map* map : {&left, &right}) {
    for (const auto& [key, value] : *map) keys.insert(key);
  }
  for (const auto& key : keys) {
    const auto at = [&key](const Map& map) {
      return map.contains(key) ? map.at(key) : typename Map::mapped_type{};
    };
    if (at(left) != at(right)) visit(key, at(left), at(right));
  }
}

struct Figure {
  const char* unit;
  uint64_t stored;
  uint64_t actual;
};

std::string FirstUnequal(std::initializer_list<Figure> figures, const std::string& source) {
  for (const Figure& figure : figures) {
    if (figure.stored == figure.actual) continue;
    return absl::StrCat(figure.stored, " ", figure.unit, ", but ", source, " ", figure.actual);
  }
  return absl::StrCat("one census, but ", source, " another");
}

}  // namespace

std::vector<std::string> Differences(const Tally& stored, const Tally& actual,
                                     const std::string& source) {
  std::vector<std::string> lines;
  ForEachDifference(stored, actual, [&](int size, const Census& a, const Census& b) {
    lines.push_back(absl::StrCat(
        "size ", size, ": ",
        FirstUnequal({{"classes", a.classes, b.classes}, {"species", a.species, b.species}},
                     source)));
  });
  return lines;
}

std::vector<std::string> Differences(const Result& stored, const Result& actual,
                                     const std::string& source) {
  std::vector<std::string> lines = Differences(stored.found, actual.found, source);
  for (const std::string& line : Differences(stored.matched, actual.matched, source)) {
    lines.push_back("matches of " + line);
  }
  ForEachDifference(stored.dissections, actual.dissections, [&](int size, auto a, auto b) {
    lines.push_back(absl::StrCat("size ", size, ": ",
                                 FirstUnequal({{"dissections", a.all, b.all},
                                               {"separated dissections", a.separated, b.separated},
                                               {"perfect dissections", a.perfect, b.perfect},
                                               {"matching dissections", a.matching, b.matching}},
                                              source)));
  });
  ForEachDifference(
      stored.histogram, actual.histogram,
      [&](const RowKey& key, const RowCounts& a, const RowCounts& b) {
        lines.push_back(absl::StrCat(NameOfRow(key), ": ",
                                     FirstUnequal({{"classes", a.classes, b.classes},
                                                   {"species", a.species, b.species},
                                                   {"dissections", a.dissections, b.dissections}},
                                                  source)));
      });
  return lines;
}

std::string NameOfRow(const RowKey& key) {
  return absl::StrCat("the row ", Printable(absl::StrJoin(key.values, " / ")), " of size ",
                      key.size);
}

}  // namespace bitrade
