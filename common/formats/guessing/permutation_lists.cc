#include "common/formats/guessing/permutation_lists.h"

#include <algorithm>
#include <optional>
#include <string>

#include "common/formats/parser.h"
#include "common/formats/text/characters.h"

namespace bitrade::formats {
namespace {

// 0 or 1.
int FirstPoint(const Row& row) {
  return std::ranges::count(row.cells, "0", &Cell::text) > 0 ? 0 : 1;
}

std::optional<Permutation> ParseImages(const Row& row) {
  if (row.width < 4 || std::ssize(row.cells) != row.width) return std::nullopt;
  const int first = FirstPoint(row);
  Permutation images;
  std::vector<bool> taken(row.width);
  for (const Cell& cell : row.cells) {
    const int image = ParseNumber(cell.text).value_or(-1) - first;
    if (image < 0 || image >= row.width || taken[image]) return std::nullopt;
    taken[image] = true;
    images.push_back(image);
  }
  return images;
}

}  // namespace

std::vector<absl::StatusOr<LabelledBitrade>> ReadImageLists(const WrittenTable& table) {
  if (table.rows.size() % 3 != 0) return {};
  std::vector<absl::StatusOr<LabelledBitrade>> readings;
  for (auto rows = table.rows.begin(); rows != table.rows.end(); rows += 3) {
    PermutationTriple permutations;
    for (int direction = 0; direction < 3; ++direction) {
      std::optional<Permutation> images = ParseImages(rows[direction]);
      if (!images || rows[direction].width != rows->width) return {};
      permutations[direction] = *std::move(images);
    }
    std::vector<std::string> points(rows->width);
    int point = FirstPoint(*rows);
    for (std::string& name : points) name = std::to_string(point++);
    readings.push_back(
        FromPermutations(permutations, points,
                         LinePlace(rows->line) + ", a lone square read as three permutations"));
  }
  return readings;
}

std::optional<LabelledBitrade> ReadCycleLists(const std::array<const WrittenTable*, 3>& tables) {
  PermutationTriple permutations;
  for (int direction = 0; direction < 3; ++direction) {
    Permutation& images = permutations[direction];
    images.assign(tables[direction]->items - tables[direction]->rows.size(), -1);
    for (const Row& row : tables[direction]->rows) {
      const auto point = [&row](size_t i) {
        return ParseNumber(row.cells[i % row.cells.size()].text).value_or(0) - 1;
      };
      for (size_t i = 0; i < row.cells.size(); ++i) {
        if (point(i) < 0 || point(i) >= std::ssize(images)) return std::nullopt;
        images[point(i)] = point(i + 1);
      }
    }
  }
  if (FindViolation(permutations)) return std::nullopt;
  auto bitrade = Complete({ToBitrade(Tau(permutations)), {}, {}}, "");
  return bitrade.ok() ? std::optional(*std::move(bitrade)) : std::nullopt;
}

}  // namespace bitrade::formats
