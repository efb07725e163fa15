#include "common/dissection/dissection.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <utility>

namespace bitrade {
namespace {

int64_t Length(const Piece& piece) { return std::abs(piece.side); }

// The image that puts the directions `left` and `base` in those places, with its pieces sorted.
Dissection Image(const Dissection& dissection, int left, int base) {
  Dissection image = dissection;
  for (Piece& piece : image.pieces) {
    const std::array<int64_t, 3> offsets = Offsets(piece, dissection.side);
    piece = {offsets[left], offsets[base], piece.side};
  }
  std::ranges::sort(image.pieces);
  return image;
}

// An image starts with the piece in the corner at (0, 0), so the least has the smallest there.
// These are the images that do, which saves sorting the others.
std::vector<Dissection> PromisingImages(const Dissection& dissection) {
  std::array<int64_t, 3> corners{};  // By the direction of the opposite edge.
  for (const Piece& piece : dissection.pieces) {
    const std::array<int64_t, 3> offsets = Offsets(piece, dissection.side);
    for (int c = 0; c < 3; ++c) {
      if (offsets[(c + 1) % 3] == 0 && offsets[(c + 2) % 3] == 0) corners[c] = piece.side;
    }
  }
  std::vector<Dissection> images;
  for (int c = 0; c < 3; ++c) {
    if (corners[c] != std::ranges::min(corners)) continue;
    images.push_back(Image(dissection, (c + 1) % 3, (c + 2) % 3));
    images.push_back(Image(dissection, (c + 2) % 3, (c + 1) % 3));
  }
  return images;
}

}  // namespace

Dissection InLowestTerms(Dissection dissection) {
  // Every coordinate is a sum of sides.
  int64_t factor = dissection.side;
  for (const Piece& piece : dissection.pieces) {
    factor = std::gcd(factor, piece.side);
    if (factor == 1) return dissection;
  }
  dissection.side /= factor;
  for (Piece& piece : dissection.pieces)
    piece = {piece.x / factor, piece.y / factor, piece.side / factor};
  return dissection;
}

Dissection LeastImage(const Dissection& dissection, int direction) {
  return std::min(Image(dissection, direction, (direction + 1) % 3),
                  Image(dissection, direction, (direction + 2) % 3));
}

Dissection CanonicalForm(const Dissection& dissection) {
  std::vector<Dissection> images = PromisingImages(dissection);
  return InLowestTerms(std::move(*std::ranges::min_element(images)));
}

int SymmetryOrder(const Dissection& dissection) {
  const std::vector<Dissection> images = PromisingImages(dissection);
  return static_cast<int>(std::ranges::count(images, images.front()));
}

int64_t LargestPiece(const Dissection& dissection) {
  return Length(std::ranges::max(dissection.pieces, {}, Length));
}

int64_t SmallestPiece(const Dissection& dissection) {
  return Length(std::ranges::min(dissection.pieces, {}, Length));
}

std::vector<int64_t> SignedSides(const Dissection& dissection) {
  std::vector<int64_t> sides;
  sides.reserve(dissection.pieces.size());
  for (const Piece& piece : dissection.pieces) sides.push_back(piece.side);
  std::ranges::sort(sides);
  return sides;
}

bool IsPerfect(const Dissection& dissection) {
  const std::vector<int64_t> sides = SignedSides(dissection);
  return std::ranges::adjacent_find(sides) == sides.end();
}

}  // namespace bitrade
