// What lies around each triangle of a node, and the key of its contraction, for all triangles at
// once: the first step of every part of the vector kernel. The vocabulary is that of lanes.h.

#ifndef COMMON_SEARCH_SPECIES_NEIGHBOURHOOD_H_
#define COMMON_SEARCH_SPECIES_NEIGHBOURHOOD_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/search/species/rule.h"
#include "common/search/species/vector_state.h"

namespace bitrade::species {

template <typename T>
using ByColour = std::array<T, 3>;

// What `of` gives for (j, k, l) = (0, 1, 2), (1, 2, 0) and (2, 0, 1).
template <typename Function>
auto EachColour(Function of) {
  return std::array{of(0, 1, 2), of(1, 2, 0), of(2, 0, 1)};
}

// The lanes that are in two of the masks at least.
template <typename Mask>
Mask TwoOf(const ByColour<Mask>& masks) {
  return (masks[0] & masks[1]) | (masks[2] & (masks[0] | masks[1]));
}

// Keys are shifted into signed bytes, above kNoKey.
inline constexpr int kNoKey = -128;
inline constexpr int kKeyShift = kNoKey + 1 - kLeastKey;

// Key(ends, mate, far) + gain, shifted. There is no multiplication of bytes.
template <typename Simd, typename Lanes = typename Simd::Lanes>
Lanes KeyFrom(const Lanes& ends, const Lanes& mate, const Lanes& far, int gain) {
  static_assert(kEndWeight == 6 && kMateWeight == 1 && kFarWeight == -4);
  const Lanes difference = ends - far;
  const Lanes half = difference + difference + ends;
  return half + half + (mate + Simd::Splat(gain + kKeyShift));
}

// The key of the contraction at a triangle, from its excesses, given the colour of its one hub.
template <typename Simd, typename Lanes = typename Simd::Lanes>
Lanes KeyAt(const ByColour<Lanes>& corner, const ByColour<Lanes>& apex,
            const ByColour<typename Simd::Mask>& hub) {
  const Lanes mate = Simd::Select(hub[0], apex[0], Simd::Select(hub[1], apex[1], apex[2]));
  return KeyFrom<Simd>(corner[0] + corner[1] + corner[2], mate, apex[0] + apex[1] + apex[2] - mate,
                       0);
}

// The number of the pair of triangles that each place belongs to: it is in use below the size.
alignas(64) inline constexpr auto kPairNumbers = [] {
  std::array<uint8_t, 128> numbers{};
  for (int t = 0; t < 128; ++t) numbers[PlaceOf(t)] = t / 2;
  return numbers;
}();

template <typename Simd>
typename Simd::Mask InUse(int size) {
  return Simd::Splat(size) > Simd::Load(kPairNumbers.data());
}

template <typename Simd>
typename Simd::Lanes ExcessOf(const auto& state, int colour, const typename Simd::Lanes& vertex) {
  return Simd::LookUp(Simd::LoadTable(state.excess[colour].data()), vertex);
}

// The value at the triangle across the edge that lacks this colour.
template <typename Simd>
typename Simd::Lanes Across(const typename Simd::Lanes& lanes, const auto& state, int colour) {
  return Simd::Across(lanes, Simd::Load(state.across[colour].data()));
}

template <typename Simd>
struct Neighbourhood {
  using Lanes = typename Simd::Lanes;
  using Mask = typename Simd::Mask;
  using Part = typename Simd::Part;

  Neighbourhood(const auto& state, int size)
      : apex(EachColour([&](int j, int /*k*/, int /*l*/) {
          return Across<Simd>(Simd::Load(state.vertex[j].data()), state, j);
        })) {
    Simd::ForEachPart([&](size_t i) {
      const auto apex_at = [&](int c) { return Simd::PartOf(apex[c], i); };
      const auto joined = EachColour([&](int j, int k, int l) {
        return Part::Contains(state.edges[j].data(), apex_at(k), apex_at(l));
      });
      const auto at_apex = EachColour(
          [&](int j, int /*k*/, int /*l*/) { return ExcessOf<Part>(state, j, apex_at(j)); });
      const auto at_corner = EachColour([&](int j, int /*k*/, int /*l*/) {
        return ExcessOf<Part>(state, j, Simd::LoadPart(state.vertex[j].data(), i));
      });
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {
        Simd::SetPart(i, at_corner[c], corner_excess[c]);
        Simd::SetPart(i, at_apex[c], apex_excess[c]);
        Simd::SetPart(i, joined[c], blocked[c]);
      }
      // A corner of degree 4 blocks its own colour. Its mate is adjacent to a far vertex exactly if
      // another colour is blocked too.
      const auto has_hub =
          Part::Min(Part::Min(at_corner[0], at_corner[1]), at_corner[2]) == Part::Splat(0);
      Simd::SetPart(i, (has_hub & Simd::PartOf(InUse<Simd>(size), i)) - TwoOf(joined),
                    contractible);
      Simd::SetPart(i, KeyAt<Part>(at_corner, at_apex, joined), key);
    });
  }

  ByColour<Lanes> apex;
  ByColour<Lanes> corner_excess;
  ByColour<Lanes> apex_excess;
  ByColour<Mask> blocked;  // The expansion's new edge is there already.
  Mask contractible;
  Lanes key;  // Where contractible.
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_NEIGHBOURHOOD_H_
