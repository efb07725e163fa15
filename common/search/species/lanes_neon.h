// One register's worth of lanes.h, for NEON.
//
// A look-up can reach four registers at once, but they must be consecutive, which GCC arranges by
// way of the stack. So all but those of freshly loaded tables take one register at a time.

#ifndef COMMON_SEARCH_SPECIES_LANES_NEON_H_
#define COMMON_SEARCH_SPECIES_LANES_NEON_H_

#ifdef __AARCH64EL__

#include <arm_neon.h>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace bitrade::species {

// Several registers that are loaded, combined and stored together.
template <size_t kCount>
struct NeonRegisters {
  template <typename Part>
  static NeonRegisters Each(Part part) {
    return [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
      return NeonRegisters{{part(kIndex)...}};
    }(std::make_index_sequence<kCount>());
  }
  static NeonRegisters Load(const uint8_t* bytes) {
    return Each([&](size_t i) { return vld1q_u8(bytes + 16 * i); });
  }
  void Store(uint8_t* bytes) const {
#pragma GCC unroll 4
    for (size_t i = 0; i < kCount; ++i) vst1q_u8(bytes + 16 * i, part[i]);
  }

  uint8x16_t part[kCount];
};

struct Neon {
  using Register = uint8x16_t;
  using Mask = uint8x16_t;  // All ones in a lane that is set.
  using Table = uint8x16_t;
  using Pairs = NeonRegisters<2>;
  static constexpr size_t kBytes = 16;
  static constexpr int kTableSize = 16;

  static Register Load(const uint8_t* bytes) { return vld1q_u8(bytes); }
  static void Store(Register a, uint8_t* bytes) { vst1q_u8(bytes, a); }
  static Register Splat(int value) { return vdupq_n_u8(static_cast<uint8_t>(value)); }

  static Register Add(Register a, Register b) { return vaddq_u8(a, b); }
  static Register Subtract(Register a, Register b) { return vsubq_u8(a, b); }
  static Register And(Register a, Register b) { return vandq_u8(a, b); }
  static Register Xor(Register a, Register b) { return veorq_u8(a, b); }
  static Register SubtractSaturating(Register a, Register b) {
    return vreinterpretq_u8_s8(vqsubq_s8(Signed(a), Signed(b)));
  }
  static Register Min(Register a, Register b) {
    return vreinterpretq_u8_s8(vminq_s8(Signed(a), Signed(b)));
  }
  static Register Max(Register a, Register b) {
    return vreinterpretq_u8_s8(vmaxq_s8(Signed(a), Signed(b)));
  }
  static Register Greatest(Register a) { return Splat(vmaxvq_s8(Signed(a))); }

  static Mask Equal(Register a, Register b) { return vceqq_u8(a, b); }
  static Mask Greater(Register a, Register b) { return vcgtq_s8(Signed(a), Signed(b)); }
  static Mask Both(Mask a, Mask b) { return vandq_u8(a, b); }
  static Mask Either(Mask a, Mask b) { return vorrq_u8(a, b); }
  static Mask Without(Mask a, Mask b) { return vbicq_u8(a, b); }
  static Register Select(Mask mask, Register yes, Register no) { return vbslq_u8(mask, yes, no); }
  static uint32_t Any(Mask mask) { return vmaxvq_u32(vreinterpretq_u32_u8(mask)); }
  static uint64_t ToBits(const Mask (&masks)[4]) {
    return Gather(masks[0], masks[1], masks[2], masks[3]);
  }
  static __uint128_t ToBits(const Mask (&masks)[6]) {
    return Gather(masks[0], masks[1], masks[2], masks[3]) |
           __uint128_t{Gather(masks[4], masks[5], Splat(0), Splat(0))} << 64;
  }

  static Table LoadTable(const uint8_t* bytes) { return Load(bytes); }
  static void StoreTable(Table table, uint8_t* bytes) { Store(table, bytes); }
  static Register LookUp(Table table, Register index) { return vqtbl1q_u8(table, index); }
  // Each register is a run of one half. A look-up leaves alone the lanes whose index is out of
  // range.
  template <size_t kRegisters>
  static Register Across(const Register (&lanes)[kRegisters], Register place, size_t i) {
    const size_t first = 1 - i % 2;
    Register found = LookUp(lanes[first], And(place, Splat(15)));
#pragma GCC unroll 2
    for (size_t run = first + 2; run < kRegisters; run += 2) {
      found = vqtbx1q_u8(found, lanes[run], Subtract(place, Splat(static_cast<int>(16 * run))));
    }
    return found;
  }
  template <size_t kRegisters>
  static Register Spread(const Register (&lanes)[kRegisters], int lane) {
    uint8_t bytes[kRegisters * kBytes];
#pragma GCC unroll 6
    for (size_t i = 0; i < kRegisters; ++i) Store(lanes[i], &bytes[i * kBytes]);
    return Splat(bytes[lane]);
  }
  template <size_t kRegisters>
  static Register Interleave(const Register (&lanes)[kRegisters], size_t i) {
    return i % 2 == 0 ? vzip1q_u8(lanes[i], lanes[i + 1]) : vzip2q_u8(lanes[i - 1], lanes[i]);
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Pairs::Load(bytes); }
  template <typename Set>
  static void StorePairs(const Set& pairs, uint8_t* bytes) {
    pairs.Store(bytes);
  }
  template <typename Set>
  static Set Toggle(const Set& a, const Set& b) {
    return Set::Each([&](size_t i) { return veorq_u8(a.part[i], b.part[i]); });
  }
  template <typename Set>
  static Set Intersect(const Set& a, const Set& b) {
    return Set::Each([&](size_t i) { return And(a.part[i], b.part[i]); });
  }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    const Register byte = vsliq_n_u8(a, vshrq_n_u8(b, 3), 4);
    return vtstq_u8(vqtbl2q_u8(vld1q_u8_x2(pairs), byte), LookUp(EachBit(), b));
  }
  template <size_t kCount>
  static uint64_t BytesInUse(const NeonRegisters<kCount>& pairs) {
    const auto in_use = [&](size_t i) {
      return i < kCount ? vtstq_u8(pairs.part[i], pairs.part[i]) : Splat(0);
    };
    return Gather(in_use(0), in_use(1), in_use(2), in_use(3));
  }

  static int List(uint64_t bits, uint8_t* out, int first_lane = 0) {
    const int count = std::popcount(bits);
    // Four at a time, whether or not there are so many: the loop then seldom runs twice.
    do {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i, bits &= bits - 1) *out++ = first_lane + std::countr_zero(bits);
    } while (bits != 0);
    return count;
  }

 protected:
  static Register EachBit() { return vreinterpretq_u8_u64(vdupq_n_u64(0x8040'2010'0804'0201)); }

 private:
  static int8x16_t Signed(Register a) { return vreinterpretq_s8_u8(a); }

  // One bit for each lane of four masks. Each round of pairwise sums halves the bytes that they
  // fill.
  static uint64_t Gather(Mask a, Mask b, Mask c, Mask d) {
    const Register bit = EachBit();
    const Register quads =
        vpaddq_u8(vpaddq_u8(And(a, bit), And(b, bit)), vpaddq_u8(And(c, bit), And(d, bit)));
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(quads, quads)), 0);
  }
};

// The same with tables of 20, which take more registers but serve every size.
struct NeonFullTables : Neon {
  using Table = NeonRegisters<2>;
  using Pairs = NeonRegisters<4>;
  static constexpr int kTableSize = 20;

  using Neon::Add;
  using Neon::Subtract;
  static Table Add(const Table& a, const Table& b) {
    return Table::Each([&](size_t i) { return Add(a.part[i], b.part[i]); });
  }
  static Table Subtract(const Table& a, const Table& b) {
    return Table::Each([&](size_t i) { return Subtract(a.part[i], b.part[i]); });
  }
  static Table LoadTable(const uint8_t* bytes) { return Table::Load(bytes); }
  static void StoreTable(const Table& table, uint8_t* bytes) { table.Store(bytes); }
  static Register LookUp(const Table& table, Register index) {
    return vqtbx1q_u8(Neon::LookUp(table.part[0], index), table.part[1],
                      Subtract(index, Splat(16)));
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Pairs::Load(bytes); }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    const Register byte = vmlaq_u8(a, vshrq_n_u8(b, 3), Splat(kTableSize));
    return vtstq_u8(vqtbl4q_u8(vld1q_u8_x4(pairs), byte),
                    Neon::LookUp(EachBit(), And(b, Splat(7))));
  }
};

}  // namespace bitrade::species

#endif  // __AARCH64EL__

#endif  // COMMON_SEARCH_SPECIES_LANES_NEON_H_
