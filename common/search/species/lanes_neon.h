// One register's worth of lanes.h, for NEON. Its table look-ups reach up to four registers at once.

#ifndef COMMON_SEARCH_SPECIES_LANES_NEON_H_
#define COMMON_SEARCH_SPECIES_LANES_NEON_H_

#ifdef __AARCH64EL__

#include <arm_neon.h>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace bitrade::species {

struct Neon {
  using Register = uint8x16_t;
  using Mask = uint8x16_t;  // All ones in a lane that is set.
  using Table = uint8x16_t;
  using Pairs = uint8x16x2_t;
  static constexpr size_t kBytes = 16;
  static constexpr int kTableSize = 16;

  static Register Load(const uint8_t* bytes) { return vld1q_u8(bytes); }
  static void Store(Register a, uint8_t* bytes) { vst1q_u8(bytes, a); }
  static Register Splat(int value) { return vdupq_n_u8(static_cast<uint8_t>(value)); }

  static Register Add(Register a, Register b) { return vaddq_u8(a, b); }
  static Register Subtract(Register a, Register b) { return vsubq_u8(a, b); }
  static Register And(Register a, Register b) { return vandq_u8(a, b); }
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
  static Register Across(const Register (&lanes)[4], Register place) {
    return vqtbl4q_u8({{lanes[0], lanes[1], lanes[2], lanes[3]}}, place);
  }
  // A look-up leaves alone the lanes whose index is out of its range.
  static Register Across(const Register (&lanes)[6], Register place) {
    return vqtbx2q_u8(vqtbl4q_u8({{lanes[0], lanes[1], lanes[2], lanes[3]}}, place),
                      {{lanes[4], lanes[5]}}, Subtract(place, Splat(64)));
  }
  template <size_t kRegisters>
  static Register Spread(const Register (&lanes)[kRegisters], int lane) {
    return Across(lanes, Splat(lane));
  }
  template <size_t kRegisters>
  static Register Interleave(const Register (&lanes)[kRegisters], size_t i) {
    return i % 2 == 0 ? vzip1q_u8(lanes[i], lanes[i + 1]) : vzip2q_u8(lanes[i - 1], lanes[i]);
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return {{Load(bytes), Load(bytes + 16)}}; }
  static void StorePairs(Pairs pairs, uint8_t* bytes) {
    Store(pairs.val[0], bytes);
    Store(pairs.val[1], bytes + 16);
  }
  static Pairs Toggle(Pairs a, Pairs b) {
    return {{veorq_u8(a.val[0], b.val[0]), veorq_u8(a.val[1], b.val[1])}};
  }
  static Pairs Intersect(Pairs a, Pairs b) {
    return {{And(a.val[0], b.val[0]), And(a.val[1], b.val[1])}};
  }
  static Mask Contains(Pairs pairs, Register a, Register b) {
    const Register byte = vsliq_n_u8(a, vshrq_n_u8(b, 3), 4);
    return vtstq_u8(vqtbl2q_u8(pairs, byte), LookUp(EachBit(), b));
  }
  static uint32_t TestBytes(const uint8_t* sixteen, int bit) {
    const Mask set = vtstq_u8(Load(sixteen), Splat(1 << bit));
    return Gather(set, set, set, set) & 0xFFFF;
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
  using Table = uint8x16x2_t;
  using Pairs = uint8x16x4_t;
  static constexpr int kTableSize = 20;

  using Neon::Add;
  using Neon::Subtract;
  static Table Add(Table a, Table b) {
    return {{Add(a.val[0], b.val[0]), Add(a.val[1], b.val[1])}};
  }
  static Table Subtract(Table a, Table b) {
    return {{Subtract(a.val[0], b.val[0]), Subtract(a.val[1], b.val[1])}};
  }
  static Table LoadTable(const uint8_t* bytes) { return Neon::LoadPairs(bytes); }
  static void StoreTable(Table table, uint8_t* bytes) { Neon::StorePairs(table, bytes); }
  static Register LookUp(Table table, Register index) { return vqtbl2q_u8(table, index); }

  static Pairs LoadPairs(const uint8_t* bytes) {
    return Each([&](size_t i) { return Load(bytes + 16 * i); });
  }
  static void StorePairs(Pairs pairs, uint8_t* bytes) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; ++i) Store(pairs.val[i], bytes + 16 * i);
  }
  static Pairs Toggle(Pairs a, Pairs b) {
    return Each([&](size_t i) { return veorq_u8(a.val[i], b.val[i]); });
  }
  static Pairs Intersect(Pairs a, Pairs b) {
    return Each([&](size_t i) { return And(a.val[i], b.val[i]); });
  }
  static Mask Contains(Pairs pairs, Register a, Register b) {
    const Register byte = vmlaq_u8(a, vshrq_n_u8(b, 3), Splat(kTableSize));
    return vtstq_u8(vqtbl4q_u8(pairs, byte), Neon::LookUp(EachBit(), And(b, Splat(7))));
  }

 private:
  template <typename Part>
  static Pairs Each(Part part) {
    return {{part(0), part(1), part(2), part(3)}};
  }
};

}  // namespace bitrade::species

#endif  // __AARCH64EL__

#endif  // COMMON_SEARCH_SPECIES_LANES_NEON_H_
