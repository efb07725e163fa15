#include "common/listing/canonical_lines.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace bitrade {
namespace {

// A number's digits with a comma after them, and in the last byte how long that is.
constexpr auto kNumerals = [] {
  std::array<std::array<char, 4>, kMaxSize + 1> numerals{};
  for (int n = 0; n <= kMaxSize; ++n) {
    const auto ones = static_cast<char>('0' + n % 10);
    numerals[n] = n < 10 ? std::array<char, 4>{ones, ',', ',', 2}
                         : std::array<char, 4>{static_cast<char>('0' + n / 10), ones, ',', 3};
  }
  return numerals;
}();

char* WriteNumber(int number, char* out) {
  std::memcpy(out, kNumerals[number].data(), 4);
  return out + kNumerals[number][3];
}

}  // namespace

// Numbers the points of one view from one start, a cycle at a time. No branch on a bitrade can be
// predicted, so lists grow by writing always and advancing only sometimes.
class CanonicalLines::Walk {
 public:
  struct View {
    std::array<const Corner*, 3> corners;  // By direction.
    const uint8_t* rings;
    ptrdiff_t step;  // Exchanging two roles reverses every cycle.
  };

  void Start(const View& view, int start) {
    labels_.fill(0);
    labels_[start] = labelled_ = 1;
    points_[0] = start;
    seen_ = 0;
    taken_ = queued_ = opened_ = 0;
    Open(view);
  }

  // Goes round the next cycle, and returns its first place in the rings and its length.
  Corner Step(const View& view) {
    if (taken_ == queued_) Open(view);
    const Corner cycle = queue_[taken_++];
    const uint8_t* ring = view.rings + cycle.place;
    unsigned labelled = labelled_;
    const auto visit = [&](ptrdiff_t i) {
      const uint8_t point = ring[i * view.step];
      const unsigned label = labels_[point];
      const unsigned is_new = label == 0 ? 1 : 0;
      points_[labelled] = point;
      labelled += is_new;
      labels_[point] = label | (labelled & -is_new);
    };
    // Going on round a shorter cycle changes nothing, and costs less than asking.
    visit(1);
    visit(2);
    visit(3);
    for (ptrdiff_t i = kShortestRead; i < cycle.length; ++i) visit(i);
    labelled_ = labelled;
    return cycle;
  }

  // The sign of the code of this walk's `cycle` against that of the other's.
  int Compare(const View& view, Corner cycle, const Walk& other, Corner other_cycle) const {
    for (ptrdiff_t i = 0; i < std::min(cycle.length, other_cycle.length); ++i) {
      const int difference = labels_[view.rings[cycle.place + i * view.step]] -
                             other.labels_[view.rings[other_cycle.place + i * view.step]];
      if (difference != 0) return difference;
    }
    return cycle.length - other_cycle.length;
  }

  int labelled() const { return static_cast<int>(labelled_); }

  char* WriteImages(const View& view, int direction, char* out) const {
    for (unsigned i = 0; i < labelled_; ++i) {
      const int place = view.corners[direction][points_[i]].place;
      out = WriteNumber(labels_[view.rings[place + view.step]], out);
    }
    return out;
  }

 private:
  // Queues the new cycles through all the points that are waiting.
  void Open(const View& view) {
    uint64_t seen = seen_;
    unsigned queued = queued_;
    for (unsigned i = opened_; i < labelled_; ++i) {
#pragma GCC unroll 3
      for (const Corner* corners : view.corners) {
        const Corner corner = corners[points_[i]];
        queue_[queued] = corner;
        queued += (~seen >> corner.vertex) & 1;
        seen |= uint64_t{1} << corner.vertex;
      }
    }
    opened_ = labelled_;
    seen_ = seen;
    queued_ = queued;
  }

  std::array<uint8_t, 2 * kMaxSize> labels_;  // By triangle, from 1; 0 for none yet.
  std::array<uint8_t, kMaxSize + 1> points_;  // By label, from 0.
  std::array<Corner, kMaxSize + 3> queue_;
  uint64_t seen_;  // The vertices whose cycles have been queued.
  unsigned labelled_, opened_, queued_, taken_;
};

CanonicalLines::CanonicalLines(const Triangulation& graph) : graph_(graph) {
  int end = 0;
  for (int colour = 0; colour < 3; ++colour) {
    const auto& across_next = graph.across[NextDirection(colour)];
    const auto& across_previous = graph.across[PreviousDirection(colour)];
    uint64_t seen = 0;
    for (int first = 0; first < graph.triangles(); first += 2) {
      const uint8_t vertex = graph.vertex[colour][first];
      if ((seen >> vertex & 1) != 0) continue;
      seen |= uint64_t{1} << vertex;
      int length = 1;
      for (int t = first; (t = across_previous[across_next[t]]) != first;) ++length;
      for (int t : {first, int{across_next[first]}}) {
        // A point's place is in the middle, with the rest of its cycle on each side.
        const int margin = std::max(length, kShortestRead) - 1;
        for (int i = 0; i < length + 2 * margin; ++i, t = across_previous[across_next[t]]) {
          rings_[end + i] = t;
          if (i < margin || i >= margin + length) continue;
          corners_[colour][t] = {static_cast<uint16_t>(end + i), static_cast<uint8_t>(length),
                                 vertex};
        }
        end += length + 2 * margin;
      }
    }
  }
}

char* CanonicalLines::Write(int half, const Roles& roles, char* out) const {
  const int size = graph_.size;
  const Walk::View view{
      {corners_[roles[0]].data(), corners_[roles[1]].data(), corners_[roles[2]].data()},
      rings_.data(),
      roles[1] == NextDirection(roles[0]) ? 1 : -1};

  // Only a point with the least lengths of cycles can give the least code.
  std::array<uint8_t, kMaxSize> starts;
  int count = 0;
  unsigned least = std::numeric_limits<unsigned>::max();
  for (int t = half; t < 2 * size; t += 2) {
    const auto length = [&](int direction) -> unsigned {
      return view.corners[direction][t].length;
    };
    const unsigned key = length(0) << 16 | length(1) << 8 | length(2);
    count &= -static_cast<int>(key >= least);
    least = std::min(least, key);
    starts[count] = t;
    count += key == least ? 1 : 0;
  }

  // The walks go in step, and one drops out as soon as its code is the greater.
  std::array<Walk, kMaxSize> walks;
  std::array<Walk*, kMaxSize> level{};
  for (int i = 0; i < count; ++i) (level[i] = &walks[i])->Start(view, starts[i]);
  for (int cycles = 0; count > 1 && cycles < graph_.vertices(); ++cycles) {
    Corner best = level[0]->Step(view);
    int kept = 1;
    for (int i = 1; i < count; ++i) {
      const Corner cycle = level[i]->Step(view);
      // The first three cycles are those through the start, which the lengths decide.
      const int sign = cycles < 3 ? 0 : level[i]->Compare(view, cycle, *level[0], best);
      if (sign < 0) {
        kept = 0;
        best = cycle;
      }
      if (sign <= 0) level[kept++] = level[i];
    }
    count = kept;
  }
  Walk& walk = *level[0];
  while (walk.labelled() < size) walk.Step(view);

  out = WriteNumber(size, out);
  for (const int direction : {0, 1}) {
    out[-1] = ':';
    out = walk.WriteImages(view, direction, out);
  }
  out[-1] = '\n';
  return out;
}

}  // namespace bitrade
