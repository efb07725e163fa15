// An equilateral triangle cut into smaller ones. Plain values, and thread-safe functions.
//
// The point (x, y) lies x along the base from the left corner, and then y parallel to the left
// edge. The outer triangle has the corners (0, 0), (side, 0) and (0, side).

#ifndef COMMON_DISSECTION_DISSECTION_H_
#define COMMON_DISSECTION_DISSECTION_H_

#include <array>
#include <compare>
#include <cstdint>
#include <vector>

namespace bitrade {

// No length or coordinate is greater, so every JSON reader holds it exactly.
inline constexpr int64_t kMaxDissectionSide = 1'000'000'000'000'000;

// The triangle with the corners (x, y), (x + side, y) and (x, y + side). It points up if its side
// is positive, and down if it is negative.
struct Piece {
  int64_t x = 0;
  int64_t y = 0;
  int64_t side = 0;

  friend auto operator<=>(const Piece&, const Piece&) = default;
};

// May hold anything; CheckTiling in geometry.h says whether it deserves its name. Every other
// function requires that it does.
struct Dissection {
  int size() const { return static_cast<int>(pieces.size()); }

  int64_t side = 0;
  std::vector<Piece> pieces;

  friend auto operator<=>(const Dissection&, const Dissection&) = default;
};

// How far each of a piece's edges is from the parallel outer edge, in rows of the grid. The three
// directions are those of the left edge, the base and the right edge.
inline std::array<int64_t, 3> Offsets(const Piece& piece, int64_t outer_side) {
  return {piece.x, piece.y, outer_side - piece.side - piece.x - piece.y};
}

// The same shape with no common factor in its lengths.
Dissection InLowestTerms(Dissection dissection);

// The lesser of the two images that put `direction` on the left, with its pieces sorted.
Dissection LeastImage(const Dissection& dissection, int direction);

// The least of its six images, in lowest terms and with its pieces sorted. Two dissections are the
// same up to scale, rotation and reflection exactly when their forms are equal.
Dissection CanonicalForm(const Dissection& dissection);

// How many of the outer triangle's six symmetries keep it: 1, 2, 3 or 6.
int SymmetryOrder(const Dissection& dissection);

// The lengths of their sides, whichever way they point.
int64_t LargestPiece(const Dissection& dissection);
int64_t SmallestPiece(const Dissection& dissection);

// In increasing order.
std::vector<int64_t> SignedSides(const Dissection& dissection);

// No two pieces have the same side and direction.
bool IsPerfect(const Dissection& dissection);

// What a property reads: a dissection in lowest terms, turned any way, with two facts that the
// generator knows for nothing. Classify in geometry.h makes one of any dissection.
struct ClassifiedDissection {
  Dissection dissection;
  bool separated = false;
  bool perfect = false;

  friend auto operator<=>(const ClassifiedDissection&, const ClassifiedDissection&) = default;
};

// How much of a dissection an answer depends on. Each includes those before it. Short of kPieces,
// one answer serves for all the dissections that agree that far.
enum class DissectionDetail {
  kKind,      // Its size, and whether it is separated and perfect.
  kSide,      // Its side.
  kExtremes,  // The sides of its largest and smallest pieces.
  kPieces,    // Anything.
};

}  // namespace bitrade

#endif  // COMMON_DISSECTION_DISSECTION_H_
