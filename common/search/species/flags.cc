#include "common/search/species/flags.h"

#include <algorithm>
#include <compare>

namespace bitrade::species {
namespace {

// Compares the flag's code with `least`, and stores it there if it is less.
std::strong_ordering Challenge(const Triangulation& graph, const Flag& flag, Code& least) {
  const uint8_t* const cross_a = graph.across[flag.colours[0]].data();
  const uint8_t* const cross_b = graph.across[flag.colours[1]].data();
  const uint8_t* const cross_c = graph.across[flag.colours[2]].data();
  std::array<uint8_t, kMaxTriangles> numbers;
  std::array<uint8_t, kMaxSize + 1> queue;
  numbers.fill(0xFF);
  numbers[flag.triangle] = 0;
  queue[0] = flag.triangle;
  size_t seen = 1;
  // Without a branch, since whether a triangle is new cannot be predicted.
  const auto number = [&](uint8_t triangle) {
    const size_t known = numbers[triangle];
    const size_t found = std::min(known, seen);
    numbers[triangle] = found;
    queue[seen] = triangle;
    seen += known >> 7;
    return found;
  };
  // Two entries at a time.
  const auto images = [&](size_t i) {
    const uint8_t between = cross_a[queue[i]];
    const size_t first = number(cross_b[between]);
    return first << 8 | number(cross_c[between]);
  };

  const size_t size = graph.size;
  for (size_t i = 0; i < size; ++i) {
    const size_t pair = images(i);
    if (pair == least[i]) continue;
    if (pair > least[i]) return std::strong_ordering::greater;
    least[i] = pair;
    while (++i < size) least[i] = images(i);
    return std::strong_ordering::less;
  }
  return std::strong_ordering::equal;
}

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
  // Every code starts 1, 2. Its next entry is 0 exactly if the first permutation has a 2-cycle
  // there, that is, if the flag's corner of colour c has degree 4. Some vertex always has.
  const Vertices vertices = DescribeVertices(graph);
  std::vector<Flag> flags;
  for (int t = 0; t < graph.triangles(); ++t) {
    for (int c = 0; c < 3; ++c) {
      if (vertices.half_degree[graph.vertex[c][t]] != 2) continue;
      flags.push_back(MakeFlag(t, NextColour(c), PreviousColour(c), c));
      flags.push_back(MakeFlag(t, PreviousColour(c), NextColour(c), c));
    }
  }
  return flags;
}

Code KeepLeast(const Triangulation& graph, std::vector<Flag>& flags) {
  Code least{};
  least[0] = 0xFFFF;  // Above every code.
  size_t kept = 0;
  for (const Flag flag : flags) {
    const std::strong_ordering order = Challenge(graph, flag, least);
    if (std::is_lt(order)) kept = 0;
    if (std::is_lteq(order)) flags[kept++] = flag;
  }
  flags.resize(kept);
  return least;
}

SpeciesSummary SummarizeOrbit(const Shape& shape, std::span<const Flag> orbit) {
  // A τ-automorphism keeps every colour and both halves.
  const auto automorphisms = static_cast<int>(std::ranges::count_if(orbit, [&](const Flag& flag) {
    return flag.colours == orbit[0].colours && flag.triangle % 2 == orbit[0].triangle % 2;
  }));
  return {shape, automorphisms, 12 * automorphisms / static_cast<int>(orbit.size())};
}

Automorphism Carry(const Triangulation& graph, const Flag& from, const Flag& to) {
  Automorphism map;
  for (int i = 0; i < 3; ++i) map.colour[from.colours[i]] = to.colours[i];
  map.triangle[from.triangle] = to.triangle;

  std::array<bool, kMaxTriangles> reached{};
  std::array<uint8_t, kMaxTriangles + 1> queue = {from.triangle};
  reached[from.triangle] = true;
  for (int head = 0, tail = 1; head < tail; ++head) {
    const int t = queue[head];
    for (int c = 0; c < 3; ++c) {
      const uint8_t next = graph.across[c][t];
      map.triangle[next] = graph.across[map.colour[c]][map.triangle[t]];
      queue[tail] = next;
      tail += reached[next] ? 0 : 1;
      reached[next] = true;
    }
  }
  return map;
}

}  // namespace bitrade::species
