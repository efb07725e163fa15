// The `canonical` line of each view of one triangulation. It makes the walk that
// common/bitrade/canonical.h defines, on bytes, with cycles that all twelve views share.
// Not thread-safe.

#ifndef COMMON_LISTING_CANONICAL_LINES_H_
#define COMMON_LISTING_CANONICAL_LINES_H_

#include <array>
#include <cstdint>

#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"

namespace bitrade {

class CanonicalLines {
 public:
  // Room for a line, and for what Write may scribble after it.
  static constexpr int kRoom = 6 * kMaxSize + 8;

  // `graph` outlives this.
  explicit CanonicalLines(const Triangulation& graph);

  // Writes the line of the view whose first half is `half`, with its newline, and returns its end.
  char* Write(int half, const Roles& roles, char* out) const;

 private:
  class Walk;

  // A cycle is repeated, so that from any point it can be read either way for its whole length, or
  // for this many points if that is more.
  static constexpr int kShortestRead = 4;
  // Each half has 3 * size corners on size + 2 cycles.
  static constexpr int kRingBytes = 2 * (3 * 3 * kMaxSize + kShortestRead * (kMaxSize + 2));

  // Where a triangle lies in the cycle round one of its corners.
  struct Corner {
    uint16_t place;  // In `rings_`.
    uint8_t length;
    uint8_t vertex;
  };

  const Triangulation& graph_;
  std::array<std::array<Corner, 2 * kMaxSize>, 3> corners_;  // By colour, then by triangle.
  std::array<uint8_t, kRingBytes> rings_;
};

}  // namespace bitrade

#endif  // COMMON_LISTING_CANONICAL_LINES_H_
