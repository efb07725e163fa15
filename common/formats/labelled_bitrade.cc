#include "common/formats/labelled_bitrade.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "common/formats/text/characters.h"

namespace bitrade {
namespace {

// Closes the gaps in one coordinate's numbers, keeping their order.
void Renumber(int coordinate, LabelledBitrade& draft) {
  std::vector<int> used;
  for (const auto& half : draft.bitrade.halves) {
    for (const Entry& entry : half) used.push_back(entry[coordinate]);
  }
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
  for (auto& half : draft.bitrade.halves) {
    for (Entry& entry : half) {
      const auto found = std::lower_bound(used.begin(), used.end(), entry[coordinate]);
      entry[coordinate] = static_cast<int>(found - used.begin());
    }
  }

  const auto given = std::exchange(draft.labels[coordinate], {});
  for (const int number : used) {
    draft.labels[coordinate].push_back(given.empty() ? absl::StrCat(number) : given[number]);
  }
  if (coordinate != kRow) return;
  for (auto& lines : draft.row_lines) {
    if (lines.empty()) continue;
    for (size_t row = 0; row < used.size(); ++row) lines[row] = lines[used[row]];
    lines.resize(used.size());
  }
}

std::string Describe(const Violation& fault, const Labels& labels) {
  if (fault.kind == Violation::Kind::kEmpty) return "no cell is filled";
  const auto label = [&labels](const Entry& entry, int coordinate) {
    return labels[coordinate][entry[coordinate]];
  };
  const auto named = [&](int coordinate) {
    return absl::StrCat(CoordinateName(coordinate), " ", label(fault.entry, coordinate));
  };
  const std::string cell = absl::StrCat(named(kRow), ", ", named(kColumn));
  const char* square = fault.half == 0 ? "first" : "second";
  const int line = fault.coordinate == kColumn ? kRow : kColumn;

  if (fault.kind == Violation::Kind::kNotDisjoint) {
    return absl::StrFormat("the squares are not disjoint (R1): both have %s in the cell at %s",
                           named(kSymbol), cell);
  }
  if (fault.kind == Violation::Kind::kNotLatin) {
    if (fault.coordinate == kSymbol) {
      return absl::StrFormat("the %s square is not latin: the cell at %s is filled twice", square,
                             cell);
    }
    return absl::StrFormat("the %s square is not latin: %s repeats %s, in %ss %s and %s", square,
                           named(line), named(kSymbol), CoordinateName(fault.coordinate),
                           label(fault.other, fault.coordinate),
                           label(fault.entry, fault.coordinate));
  }
  return absl::StrFormat(
      "the squares do not match (R%d): the %s has %s in the cell at %s, but in the %s %s",
      fault.half + 2, square, named(kSymbol), cell, fault.half == 0 ? "second" : "first",
      fault.coordinate == kSymbol ? "that cell is empty" : named(line) + " lacks that symbol");
}

}  // namespace

absl::StatusOr<LabelledBitrade> Complete(LabelledBitrade draft, const std::string& place) {
  for (const auto& half : draft.bitrade.halves) {
    if (half.size() > kMaxCells) return TooManyCells(place);
  }
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    Renumber(coordinate, draft);
    for (const std::string& label : draft.labels[coordinate]) {
      if (label.size() <= kMaxLabelBytes && formats::IsPlainText(label)) continue;
      return absl::InvalidArgumentError(absl::StrFormat(
          "%s: the %s %s is not plain text of at most %d bytes; save the file as UTF-8", place,
          CoordinateName(coordinate), formats::Excerpt(label), kMaxLabelBytes));
    }
  }
  for (auto& half : draft.bitrade.halves) std::sort(half.begin(), half.end());

  const auto fault = FindViolation(draft.bitrade);
  if (!fault) return draft;
  const auto& lines = draft.row_lines[fault->half];
  return absl::FailedPreconditionError(
      absl::StrCat(lines.empty() ? place : LinePlace(lines[fault->entry[kRow]]), ": ",
                   Describe(*fault, draft.labels)));
}

absl::Status TooManyCells(const std::string& place) {
  return absl::ResourceExhaustedError(
      absl::StrCat(place, ": the bitrade has more than ", kMaxCells, " cells, which is the limit"));
}

std::string CoordinateName(int coordinate) {
  return std::array{"row", "column", "symbol"}[coordinate];
}

std::string LinePlace(int64_t line) { return absl::StrCat("line ", line); }

}  // namespace bitrade
