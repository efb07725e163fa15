// A latin bitrade as people write it: two partial latin squares, of any size and genus, separated
// or not. Plain values; every function is thread-safe and takes O(n log n) time.
//
// Two partial latin squares are a bitrade when
//   (R1) no entry is in both;
//   (R2) any two coordinates of an entry of the first are shared by one entry of the second;
//   (R3) the same holds from the second to the first.

#ifndef COMMON_BITRADE_BITRADE_H_
#define COMMON_BITRADE_BITRADE_H_

#include <array>
#include <optional>
#include <vector>

#include "common/bitrade/shape.h"
#include "common/bitrade/tau.h"

namespace bitrade {

// The coordinates of an entry, which are also the directions of a Tau.
inline constexpr int kRow = 0;
inline constexpr int kColumn = 1;
inline constexpr int kSymbol = 2;

// A filled cell. Labels are any integers, with gaps or without.
using Entry = std::array<int, 3>;

// May hold anything; FindViolation says whether it deserves its name. Entries come in any order.
struct Bitrade {
  int size() const { return static_cast<int>(halves[0].size()); }

  std::array<std::vector<Entry>, 2> halves;

  friend bool operator==(const Bitrade&, const Bitrade&) = default;
};

// Why two lists of entries are not a bitrade. `entry` is in half `half`, which is 0 or 1.
struct Violation {
  enum class Kind {
    // Neither half has an entry.
    kEmpty,
    // The half is not a partial latin square: it also has the earlier entry `other`, the same as
    // `entry` in the two coordinates besides `coordinate`. So kSymbol means a cell filled twice,
    // kColumn a symbol repeated in a row, and kRow a symbol repeated in a column.
    kNotLatin,
    // (R1): `entry` is in both halves.
    kNotDisjoint,
    // (R2) for half 0, (R3) for half 1: no entry of the other half is the same as `entry` in the
    // two coordinates besides `coordinate`. So kSymbol means that the cell is empty there, kColumn
    // that the row lacks the symbol there, and kRow that the column lacks it.
    kUnmatched,
  };

  Kind kind = Kind::kEmpty;
  int half = 0;
  Entry entry{};
  int coordinate = 0;
  Entry other{};

  friend bool operator==(const Violation&, const Violation&) = default;
};

// The first fault, or nothing for a bitrade. Kinds are tried in the order above, and within a kind
// cells come before rows, and rows before columns. Safe on any input.
std::optional<Violation> FindViolation(const Bitrade& bitrade);

// How many different rows, columns and symbols the first half uses.
Shape ShapeOf(const Bitrade& bitrade);

// The τ representation, in which point i is entry i of the first half. For a bitrade that is not
// separated it represents the separation. Requires that FindViolation finds nothing.
Tau ToTau(const Bitrade& bitrade);

// The separated bitrade whose labels are the numbers that Tau::Cycle gives. Entry i of the first
// half is point i, and entry i of the second half is in the same cell.
Bitrade ToBitrade(const Tau& tau);

// A row, column or symbol that holds more than one cycle.
struct UnseparatedLine {
  int coordinate = 0;
  int label = 0;
  int cycles = 0;

  friend bool operator==(const UnseparatedLine&, const UnseparatedLine&) = default;
};

// By coordinate, then by label; none for a separated bitrade. ToBitrade(ToTau(bitrade)) gives each
// cycle a line of its own. Requires that FindViolation finds nothing.
std::vector<UnseparatedLine> UnseparatedLines(const Bitrade& bitrade);

}  // namespace bitrade

#endif  // COMMON_BITRADE_BITRADE_H_
