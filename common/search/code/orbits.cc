#include "common/search/code/orbits.h"

#include <algorithm>
#include <utility>

namespace bitrade::species {
namespace {

// Spells out a flag's code, a triangle at a time.
class CodeReader {
 public:
  void Start(const Triangulation& graph, const Flag& flag) {
    for (int i = 0; i < 3; ++i) cross_[i] = graph.across[flag.colours[i]].data();
    numbers_.fill(kUnseen);
    numbers_[flag.triangle / 2] = 0;
    queue_[0] = flag.triangle;
    seen_ = 1;
    reached_ = uint64_t{1} << flag.triangle / 2;
  }

  // Requires i = 0, 1, 2 and so on, in turn.
  uint16_t Images(size_t i) {
    const uint8_t between = cross_[0][queue_[i]];
    const size_t first = Number(cross_[1][between]);
    return first << 8 | Number(cross_[2][between]);
  }

 private:
  static constexpr uint16_t kUnseen = 0xFFFF;

  // Without a branch, since whether a triangle is new cannot be predicted.
  size_t Number(size_t triangle) {
    const size_t known = numbers_[triangle / 2];
    const size_t number = std::min(known, seen_);
    numbers_[triangle / 2] = number;
    queue_[seen_] = triangle;
    // From a register rather than from `known`, so that the next store's address waits for no load.
    const uint64_t before = std::exchange(reached_, reached_ | uint64_t{1} << triangle / 2);
    seen_ += reached_ != before ? 1 : 0;
    return number;
  }

  std::array<const uint8_t*, 3> cross_;
  // Not bytes: a store to a byte might alias the other members, and keep them out of registers.
  std::array<uint16_t, kMaxSize> numbers_;
  std::array<uint16_t, kMaxSize + 1> queue_;
  size_t seen_;
  uint64_t reached_;  // One bit for each triangle that has a number.
};

Flag MakeFlag(int triangle, int a, int b, int c) {
  return {static_cast<uint8_t>(triangle),
          {static_cast<uint8_t>(a), static_cast<uint8_t>(b), static_cast<uint8_t>(c)}};
}

}  // namespace

void AddFlags(Move move, std::vector<Flag>& flags) {
  const auto [t, j] = move;
  flags.push_back(MakeFlag(t, j, NextColour(j), PreviousColour(j)));
  flags.push_back(MakeFlag(t, j, PreviousColour(j), NextColour(j)));
}

std::vector<Flag> PromisingFlags(const Triangulation& graph) {
  // Every code starts 1, 2. The next four entries say which corners of the flag's triangle are
  // hubs, that is, have degree 4. They are least, 0, 3, 3, 0, if all three are; then if those of
  // colours b and c are; then if that of colour c is. Some vertex always is a hub.
  std::array<uint8_t, kMaxVertices> half_degree{};
  for (int t = 0; t < graph.triangles(); t += 2) {
    for (int c = 0; c < 3; ++c) ++half_degree[graph.vertex[c][t]];
  }
  const auto is_hub = [&](int t, int c) { return half_degree[graph.vertex[c][t]] == 2 ? 1 : 0; };
  std::array<uint8_t, kMaxTriangles> hubs;
  int most = 0;
  for (int t = 0; t < graph.triangles(); ++t) {
    hubs[t] = is_hub(t, 0) + is_hub(t, 1) + is_hub(t, 2);
    most = std::max<int>(most, hubs[t]);
  }
  std::vector<Flag> flags;
  flags.reserve(kMaxTriangles);
  for (int t = 0; t < graph.triangles(); ++t) {
    if (hubs[t] != most) continue;
    for (int c = 0; c < 3; ++c) {
      if (is_hub(t, c) == 0) continue;
      for (const int b : {PreviousColour(c), NextColour(c)}) {
        if (most == 1 || is_hub(t, b) == 1) flags.push_back(MakeFlag(t, 3 - b - c, b, c));
      }
    }
  }
  return flags;
}

void KeepLeast(const Triangulation& graph, std::vector<Flag>& flags) {
  // The champion's code is read only as far as a challenger matches it. Most differ early, and two
  // that do not are read side by side.
  const size_t size = graph.size;
  CodeReader champion;
  champion.Start(graph, flags[0]);
  Code least;
  size_t known = 0;
  size_t kept = 1;
  for (const Flag flag : std::span(flags).subspan(1)) {
    CodeReader challenger;
    challenger.Start(graph, flag);
    size_t i = 0;
    uint16_t images = 0;
    for (; i < size; ++i) {
      if (i == known) least[known++] = champion.Images(i);
      images = challenger.Images(i);
      if (images != least[i]) break;
    }
    if (i < size) {
      if (images > least[i]) continue;
      champion = challenger;
      least[i] = images;
      known = i + 1;
      kept = 0;
    }
    flags[kept++] = flag;
  }
  flags.resize(kept);
}

std::vector<Flag> LeastOrbit(const Triangulation& graph) {
  std::vector<Flag> flags = PromisingFlags(graph);
  KeepLeast(graph, flags);
  return flags;
}

Code CodeOf(const Triangulation& graph, const Flag& flag) {
  CodeReader reader;
  reader.Start(graph, flag);
  Code code{};
  for (int i = 0; i < graph.size; ++i) code[i] = reader.Images(i);
  return code;
}

bool HaveEqualCodes(const Triangulation& graph, const Flag& a, const Flag& b) {
  CodeReader from_a;
  CodeReader from_b;
  from_a.Start(graph, a);
  from_b.Start(graph, b);
  for (int i = 0; i < graph.size; ++i) {
    if (from_a.Images(i) != from_b.Images(i)) return false;
  }
  return true;
}

SpeciesSummary SummarizeOrbit(const Shape& shape, std::span<const Flag> orbit) {
  // A τ-automorphism keeps every colour and both halves.
  const auto automorphisms = static_cast<int>(std::ranges::count_if(orbit, [&](const Flag& flag) {
    return flag.colours == orbit[0].colours && flag.triangle % 2 == orbit[0].triangle % 2;
  }));
  return {shape, automorphisms, 12 * automorphisms / static_cast<int>(orbit.size())};
}

bool IsChiralOrbit(std::span<const Flag> orbit) {
  // The colours run round the triangles of one half clockwise, and round the others anticlockwise.
  const auto clockwise = [](const Flag& flag) {
    return (flag.colours[1] == NextColour(flag.colours[0])) == (flag.triangle % 2 == 0);
  };
  return std::ranges::all_of(
      orbit, [&](const Flag& flag) { return clockwise(flag) == clockwise(orbit[0]); });
}

Automorphism Carry(const Triangulation& graph, const Flag& from, const Flag& to) {
  Automorphism map;
  for (int i = 0; i < 3; ++i) map.colour[from.colours[i]] = to.colours[i];

  // Breadth first through the flag's half, two edges at a step. That passes every other triangle.
  const auto step = [&](int c, std::pair<uint8_t, uint8_t> pair) {
    return std::pair(graph.across[c][pair.first], graph.across[map.colour[c]][pair.second]);
  };
  uint64_t reached = uint64_t{1} << from.triangle / 2;
  std::array<std::pair<uint8_t, uint8_t>, kMaxSize + 1> queue = {{{from.triangle, to.triangle}}};
  for (size_t head = 0, tail = 1; head < tail; ++head) {
    const auto between = step(0, queue[head]);
    map.triangle[queue[head].first] = queue[head].second;
    map.triangle[between.first] = between.second;
    for (const auto& next : {step(1, between), step(2, between)}) {
      queue[tail] = next;
      tail += ~reached >> next.first / 2 & 1;
      reached |= uint64_t{1} << next.first / 2;
    }
  }
  return map;
}

}  // namespace bitrade::species
