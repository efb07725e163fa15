// Byte lanes over one or more registers: the vocabulary of the vector kernel.
//
// `Isa` supplies one register's worth of each operation; lanes_avx2.h, lanes_avx512.h and
// lanes_neon.h hold every intrinsic of the kernels. tests/support/species/lanes_twins.h has each
// operation's plain twin.

#ifndef COMMON_SEARCH_SPECIES_LANES_H_
#define COMMON_SEARCH_SPECIES_LANES_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

namespace bitrade::species {

// The numbers from 0, aligned for Load.
alignas(64) inline constexpr std::array<uint8_t, 128> kLaneNumbers = [] {
  std::array<uint8_t, 128> numbers{};
  for (size_t i = 0; i < numbers.size(); ++i) numbers[i] = i;
  return numbers;
}();

// A template argument drops a vector type's attributes, so registers go in plain arrays.
template <typename Isa, size_t kRegisters>
struct Simd {
  static constexpr size_t kLanes = Isa::kBytes * kRegisters;

  // One bit for each lane.
  using Bits = std::conditional_t<(kLanes > 64), __uint128_t, uint64_t>;
  // A VertexTable (vector_state.h) with this many entries, ready to be looked up.
  static constexpr int kTableSize = Isa::kTableSize;
  using Table = typename Isa::Table;
  // A PairSet, likewise.
  using Pairs = typename Isa::Pairs;

  // The lanes of one register. A long computation that never mixes lanes is best done on one part
  // after another, since all its values at once would overflow the processor's registers.
  using Part = Simd<Isa, 1>;
  template <typename Visit>
  static void ForEachPart(Visit visit) {
    [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
      (visit(kIndex), ...);
    }(std::make_index_sequence<kRegisters>());
  }

  // Makes a Lanes or a Mask from what `part` gives for each register.
  template <typename Whole, typename Part>
  static Whole Each(Part part) {
    return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
      return Whole{{part(kIndex)...}};
    }(std::make_index_sequence<kRegisters>());
  }

  struct Mask {
    friend Mask operator&(const Mask& a, const Mask& b) {
      return Each<Mask>([&](size_t i) { return Isa::Both(a.part[i], b.part[i]); });
    }
    friend Mask operator|(const Mask& a, const Mask& b) {
      return Each<Mask>([&](size_t i) { return Isa::Either(a.part[i], b.part[i]); });
    }
    // The lanes of `a` that are not in `b`.
    friend Mask operator-(const Mask& a, const Mask& b) {
      return Each<Mask>([&](size_t i) { return Isa::Without(a.part[i], b.part[i]); });
    }

    typename Isa::Mask part[kRegisters];
  };

  // Arithmetic is modulo 256. Order is that of signed bytes.
  struct Lanes {
    friend Lanes operator+(const Lanes& a, const Lanes& b) {
      return Each<Lanes>([&](size_t i) { return Isa::Add(a.part[i], b.part[i]); });
    }
    friend Lanes operator-(const Lanes& a, const Lanes& b) {
      return Each<Lanes>([&](size_t i) { return Isa::Subtract(a.part[i], b.part[i]); });
    }
    friend Lanes operator&(const Lanes& a, const Lanes& b) {
      return Each<Lanes>([&](size_t i) { return Isa::And(a.part[i], b.part[i]); });
    }
    friend Lanes operator^(const Lanes& a, const Lanes& b) {
      return Each<Lanes>([&](size_t i) { return Isa::Xor(a.part[i], b.part[i]); });
    }
    friend Mask operator==(const Lanes& a, const Lanes& b) {
      return Each<Mask>([&](size_t i) { return Isa::Equal(a.part[i], b.part[i]); });
    }
    friend Mask operator>(const Lanes& a, const Lanes& b) {
      return Each<Mask>([&](size_t i) { return Isa::Greater(a.part[i], b.part[i]); });
    }

    typename Isa::Register part[kRegisters];
  };

  static auto PartOf(const Lanes& lanes, size_t i) { return typename Part::Lanes{{lanes.part[i]}}; }
  static auto PartOf(const Mask& mask, size_t i) { return typename Part::Mask{{mask.part[i]}}; }
  static void SetPart(size_t i, const auto& part, auto& whole) { whole.part[i] = part.part[0]; }

  // Load and Store require alignment to a register.
  static Lanes Load(const uint8_t* bytes) {
    return Each<Lanes>([&](size_t i) { return Isa::Load(bytes + i * Isa::kBytes); });
  }
  static auto LoadPart(const uint8_t* bytes, size_t i) {
    return Part::Load(bytes + i * Isa::kBytes);
  }
  static void Store(const Lanes& lanes, uint8_t* bytes) {
#pragma GCC unroll 6
    for (size_t i = 0; i < kRegisters; ++i) Isa::Store(lanes.part[i], bytes + i * Isa::kBytes);
  }
  // Stores so many lanes, at any address.
  template <size_t kCount>
  static void StoreFirst(const Lanes& lanes, uint8_t* bytes) {
    static_assert(kCount <= kLanes);
#pragma GCC unroll 6
    for (size_t at = 0; at < kCount; at += Isa::kBytes) {
      const typename Isa::Register part = lanes.part[at / Isa::kBytes];
      std::memcpy(bytes + at, &part, std::min(Isa::kBytes, kCount - at));
    }
  }
  static Lanes Splat(int value) {
    return Each<Lanes>([&](size_t /*i*/) { return Isa::Splat(value); });
  }
  // Bit 4 of each lane's number, which tells its half. It repeats every 32 lanes, and so does
  // whatever is computed from it and from splats, which compilers then compute only once.
  static Lanes Halves() {
    return Each<Lanes>([](size_t i) {
      return Isa::And(Isa::Load(&kLaneNumbers[i * Isa::kBytes % 32]), Isa::Splat(16));
    });
  }
  // lanes[lane] in every lane.
  static Lanes Spread(const Lanes& lanes, int lane) {
    const typename Isa::Register spread = Isa::Spread(lanes.part, lane);
    return Each<Lanes>([&](size_t /*i*/) { return spread; });
  }

  static Lanes Min(const Lanes& a, const Lanes& b) {
    return Each<Lanes>([&](size_t i) { return Isa::Min(a.part[i], b.part[i]); });
  }
  static Lanes Max(const Lanes& a, const Lanes& b) {
    return Each<Lanes>([&](size_t i) { return Isa::Max(a.part[i], b.part[i]); });
  }
  // Stops at -128 and 127.
  static Lanes SubtractSaturating(const Lanes& a, const Lanes& b) {
    return Each<Lanes>([&](size_t i) { return Isa::SubtractSaturating(a.part[i], b.part[i]); });
  }
  static Lanes Select(const Mask& mask, const Lanes& yes, const Lanes& no) {
    return Each<Lanes>(
        [&](size_t i) { return Isa::Select(mask.part[i], yes.part[i], no.part[i]); });
  }
  // The greatest lane, in every lane.
  static Lanes Greatest(const Lanes& lanes) {
    typename Isa::Register greatest = lanes.part[0];
#pragma GCC unroll 6
    for (size_t i = 1; i < kRegisters; ++i) greatest = Isa::Max(greatest, lanes.part[i]);
    greatest = Isa::Greatest(greatest);
    return Each<Lanes>([&](size_t /*i*/) { return greatest; });
  }

  static Table LoadTable(const uint8_t* bytes) { return Isa::LoadTable(bytes); }
  static void StoreTable(Table table, uint8_t* bytes) { Isa::StoreTable(table, bytes); }
  static Table AddTables(Table a, Table b) { return Isa::Add(a, b); }
  static Table SubtractTables(Table a, Table b) { return Isa::Subtract(a, b); }
  // table[index] in each lane. Requires indexes below kTableSize.
  static Lanes LookUp(Table table, const Lanes& index) {
    return Each<Lanes>([&](size_t i) { return Isa::LookUp(table, index.part[i]); });
  }
  // lanes[place] in each lane. Requires that each place is in the other half from its lane.
  static Lanes Across(const Lanes& lanes, const Lanes& place) {
    return Each<Lanes>([&](size_t i) { return Isa::Across(lanes.part, place.part[i], i); });
  }
  // Mixes each two runs of 16 lanes, one lane from either in turn.
  static Lanes Interleave(const Lanes& lanes) {
    return Each<Lanes>([&](size_t i) { return Isa::Interleave(lanes.part, i); });
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Isa::LoadPairs(bytes); }
  static void StorePairs(Pairs pairs, uint8_t* bytes) { Isa::StorePairs(pairs, bytes); }
  static Pairs Toggle(Pairs a, Pairs b) { return Isa::Toggle(a, b); }
  static Pairs Intersect(Pairs a, Pairs b) { return Isa::Intersect(a, b); }
  // The lanes whose (a, b) is in a stored set. Requires both below kTableSize.
  static Mask Contains(const uint8_t* pairs, const Lanes& a, const Lanes& b) {
    return Each<Mask>([&](size_t i) { return Isa::Contains(pairs, a.part[i], b.part[i]); });
  }
  // Bit a + kTableSize * (b / 8) for each pair (a, b) in a set, which is the number of its byte.
  static uint64_t BytesInUse(Pairs pairs) { return Isa::BytesInUse(pairs); }

  static Bits ToBits(const Mask& mask) {
    if constexpr (requires { Isa::ToBits(mask.part); }) {
      return Isa::ToBits(mask.part);
    } else {
      // Word by word, since a shift across two words is slow.
      std::array<uint64_t, 2> words{};
#pragma GCC unroll 6
      for (size_t lane = 0; lane < kLanes; lane += Isa::kBytes)
        words[lane / 64] |= uint64_t{Isa::ToBits(mask.part[lane / Isa::kBytes])} << lane % 64;
      return static_cast<Bits>(__uint128_t{words[1]} << 64 | words[0]);
    }
  }
  // Not zero if any lane is set. It is quicker than ToBits.
  static uint64_t Any(const Mask& mask) {
    typename Isa::Mask any = mask.part[0];
#pragma GCC unroll 6
    for (size_t i = 1; i < kRegisters; ++i) any = Isa::Either(any, mask.part[i]);
    return Isa::Any(any);
  }
  // Writes the numbers of the set lanes in order, and returns how many there are. It may write
  // anything in the 64 bytes after them.
  static int List(const Mask& mask, uint8_t* out) {
    const Bits bits = ToBits(mask);
    int count = Isa::List(static_cast<uint64_t>(bits), out);
    if constexpr (kLanes > 64)
      count += Isa::List(static_cast<uint64_t>(bits >> 64), out + count, 64);
    return count;
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_LANES_H_
