#include "common/search/species/flags.h"

#include <algorithm>
#include <compare>

namespace bitrade::species {
namespace {

// Spells out a flag's code, one entry at a time.
class CodeReader {
 public:
  CodeReader(const Triangulation& graph, const Flag& flag)
      : first_(graph.across[flag.colours[0]].data()),
        second_{graph.across[flag.colours[1]].data(), graph.across[flag.colours[2]].data()} {
    number_.fill(kUnseen);
    number_[flag.triangle / 2] = 0;
    order_[0] = flag.triangle;
  }

  // Requires the entries in order, from 0.
  uint8_t Entry(int position) {
    const uint8_t image = second_[position % 2][first_[order_[position / 2]]];
    // Without a branch, since whether the image is new cannot be predicted.
    const uint8_t number = std::min(number_[image / 2], seen_);
    number_[image / 2] = number;
    order_[seen_] = image;
    seen_ += number == seen_ ? 1 : 0;
    return number;
  }

 private:
  static constexpr uint8_t kUnseen = 0xFF;

  const uint8_t* first_;
  std::array<const uint8_t*, 2> second_;
  std::array<uint8_t, kMaxSize> number_;
  std::array<uint8_t, kMaxSize + 1> order_;
  uint8_t seen_ = 1;
};

// Compares the flag's code with `least`, and stores it there if it is less.
std::strong_ordering Challenge(const Triangulation& graph, const Flag& flag, Code& least) {
  CodeReader reader(graph, flag);
  const int length = graph.triangles();
  for (int position = 0; position < length; ++position) {
    const uint8_t entry = reader.Entry(position);
    if (entry == least[position]) continue;
    if (entry > least[position]) return std::strong_ordering::greater;
    least[position] = entry;
    while (++position < length) least[position] = reader.Entry(position);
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
  least[0] = 0xFF;  // Above every code.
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
