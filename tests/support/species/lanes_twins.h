// The plain twin of each operation in lanes.h, lane by lane, for tests.

#ifndef TESTS_SUPPORT_SPECIES_LANES_TWINS_H_
#define TESTS_SUPPORT_SPECIES_LANES_TWINS_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/search/instruction_set.h"

namespace bitrade::species {

// The name of an operation that differs from its twin on this seed's input, or null. Requires a
// supported instruction set; the portable one has no such operations.
const char* DiffersFromTwins(InstructionSet path, uint64_t seed);

// Compiled with flags of their own.
const char* Avx2DiffersFromTwins(uint64_t seed);
const char* Avx512DiffersFromTwins(uint64_t seed);

template <typename Simd>
[[gnu::flatten]] const char* DiffersFromTwins(uint64_t seed) {
  using Lanes = typename Simd::Lanes;
  constexpr size_t kLanes = Simd::kLanes;
  struct alignas(64) Bytes : std::array<uint8_t, kLanes + 64> {};

  const auto random_bytes = [&](unsigned bound) {
    Bytes bytes{};
    for (uint8_t& byte : bytes) {
      seed = seed * 6364136223846793005 + 1442695040888963407;
      byte = (seed >> 33) % bound;
    }
    return bytes;
  };
  const Bytes a = random_bytes(256);
  const Bytes b = random_bytes(256);
  const Bytes m = random_bytes(Simd::kTableSize);
  const Bytes n = random_bytes(Simd::kTableSize);
  Bytes places = random_bytes(kLanes);
  for (size_t i = 0; i < kLanes; ++i) places[i] = (places[i] & ~16) | (~i & 16);
  const Lanes va = Simd::Load(a.data());
  const Lanes vb = Simd::Load(b.data());
  const Lanes vm = Simd::Load(m.data());
  const Lanes vn = Simd::Load(n.data());
  const auto sa = [&](size_t i) { return static_cast<int8_t>(a[i]); };
  const auto sb = [&](size_t i) { return static_cast<int8_t>(b[i]); };

  const char* differing = nullptr;
  const auto lanes = [&](const char* name, const Lanes& found, auto twin) {
    Bytes bytes{};
    Simd::Store(found, bytes.data());
    for (size_t i = 0; i < kLanes; ++i) {
      if (bytes[i] != static_cast<uint8_t>(twin(i))) differing = name;
    }
  };
  const auto mask = [&](const char* name, const typename Simd::Mask& found, auto twin) {
    Bytes listed{};
    const int count = Simd::List(found, listed.data());
    int expected = 0;
    for (size_t i = 0; i < kLanes; ++i) {
      if ((Simd::ToBits(found) >> i & 1) != twin(i)) differing = name;
      if (twin(i) && listed[expected++] != i) differing = "List";
    }
    if (count != expected) differing = "List";
  };

  if (Simd::Any((va > vb) & (vb > va)) != 0) differing = "Any";
  for (size_t i = 0; i < kLanes; ++i) {
    Bytes one_lane{};
    one_lane[i] = 1;
    if (Simd::Any(Simd::Load(one_lane.data()) == Simd::Splat(1)) == 0) differing = "Any";
  }

  lanes("Splat", Simd::Splat(a[0]), [&](size_t) { return a[0]; });
  lanes("Halves", Simd::Halves(), [&](size_t i) { return i & 16; });
  lanes("Spread", Simd::Spread(va, places[0]), [&](size_t) { return a[places[0]]; });
  lanes("+", va + vb, [&](size_t i) { return a[i] + b[i]; });
  lanes("-", va - vb, [&](size_t i) { return a[i] - b[i]; });
  lanes("lanes &", va & vb, [&](size_t i) { return a[i] & b[i]; });
  lanes("^", va ^ vb, [&](size_t i) { return a[i] ^ b[i]; });
  lanes("Interleave", Simd::Interleave(va),
        [&](size_t i) { return a[i / 32 * 32 + i % 2 * 16 + i % 32 / 2]; });
  Bytes partly = b;
  Simd::template StoreFirst<kLanes - 16>(va, partly.data());
  lanes("StoreFirst", Simd::Load(partly.data()),
        [&](size_t i) { return i + 16 < kLanes ? a[i] : b[i]; });
  lanes("Min", Simd::Min(va, vb), [&](size_t i) { return sa(i) < sb(i) ? a[i] : b[i]; });
  lanes("Max", Simd::Max(va, vb), [&](size_t i) { return sa(i) > sb(i) ? a[i] : b[i]; });
  lanes("SubtractSaturating", Simd::SubtractSaturating(va, vb), [&](size_t i) {
    const int difference = sa(i) - sb(i);
    return difference < -128 ? -128 : difference > 127 ? 127 : difference;
  });
  lanes("Greatest", Simd::Greatest(va), [&](size_t) {
    int greatest = -128;
    for (size_t i = 0; i < kLanes; ++i) greatest = sa(i) > greatest ? sa(i) : greatest;
    return greatest;
  });
  lanes("Select", Simd::Select(vm > vn, va, vb),
        [&](size_t i) { return m[i] > n[i] ? a[i] : b[i]; });
  lanes("Across", Simd::Across(va, Simd::Load(places.data())),
        [&](size_t i) { return a[places[i]]; });

  mask("==", vm == vn, [&](size_t i) { return m[i] == n[i]; });
  mask(">", va > vb, [&](size_t i) { return sa(i) > sb(i); });
  mask("&", (va > vb) & (vm > vn), [&](size_t i) { return sa(i) > sb(i) && m[i] > n[i]; });
  mask("|", (va > vb) | (vm > vn), [&](size_t i) { return sa(i) > sb(i) || m[i] > n[i]; });
  mask("mask -", (va > vb) - (vm > vn), [&](size_t i) { return sa(i) > sb(i) && m[i] <= n[i]; });

  const auto ta = Simd::LoadTable(a.data());
  const auto tb = Simd::LoadTable(b.data());
  Bytes stored{};
  Simd::StoreTable(Simd::AddTables(ta, tb), stored.data());
  lanes("AddTables", Simd::LookUp(Simd::LoadTable(stored.data()), vm),
        [&](size_t i) { return a[m[i]] + b[m[i]]; });
  lanes("SubtractTables", Simd::LookUp(Simd::SubtractTables(ta, tb), vm),
        [&](size_t i) { return a[m[i]] - b[m[i]]; });

  const auto pa = Simd::LoadPairs(a.data());
  const auto pb = Simd::LoadPairs(b.data());
  const auto in = [&](const Bytes& set, size_t i) {
    return (set[m[i] + Simd::kTableSize * (n[i] / 8)] >> n[i] % 8 & 1) != 0;
  };
  Simd::StorePairs(Simd::Toggle(pa, pb), stored.data());
  mask("Toggle", Simd::Contains(stored.data(), vm, vn),
       [&](size_t i) { return in(a, i) != in(b, i); });
  Simd::StorePairs(Simd::Intersect(pa, pb), stored.data());
  mask("Intersect", Simd::Contains(stored.data(), vm, vn),
       [&](size_t i) { return in(a, i) && in(b, i); });
  const uint64_t in_use = Simd::BytesInUse(Simd::LoadPairs(m.data()));
  for (size_t i = 0; i < 64; ++i) {
    if ((in_use >> i & 1) != (i < sizeof pa && m[i] != 0)) differing = "BytesInUse";
  }
  mask("Contains", Simd::Contains(a.data(), vm, vn), [&](size_t i) { return in(a, i); });
  return differing;
}

}  // namespace bitrade::species

#endif  // TESTS_SUPPORT_SPECIES_LANES_TWINS_H_
