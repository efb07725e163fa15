#include "common/dissection/source_rule.h"

#include <array>
#include <cstdint>

namespace bitrade::dissection {

bool Leads(const Dissection& dissection, int direction) {
  std::array<int64_t, 3> weights{};
  for (const Piece& piece : dissection.pieces) {
    const std::array<int64_t, 3> offsets = Offsets(piece, dissection.side);
    for (int c = 0; c < 3; ++c) weights[c] += offsets[c];
  }
  for (const int rival : {(direction + 1) % 3, (direction + 2) % 3}) {
    if (weights[rival] > weights[direction]) return false;
    if (weights[rival] == weights[direction] &&
        LeastImage(dissection, rival) < LeastImage(dissection, direction)) {
      return false;
    }
  }
  return true;
}

}  // namespace bitrade::dissection
