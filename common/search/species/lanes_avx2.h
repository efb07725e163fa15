// One register's worth of lanes.h, for AVX2.

#ifndef COMMON_SEARCH_SPECIES_LANES_AVX2_H_
#define COMMON_SEARCH_SPECIES_LANES_AVX2_H_

#include <immintrin.h>

#include <cstddef>
#include <cstdint>

namespace bitrade::species {

struct Avx2 {
  using Register = __m256i;
  using Mask = __m256i;  // All ones in a lane that is set.
  using Table = __m256i;
  using Pairs = __m256i;
  static constexpr size_t kBytes = 32;
  static constexpr int kTableSize = 16;

  static Register Load(const uint8_t* bytes) {
    return _mm256_load_si256(reinterpret_cast<const __m256i*>(bytes));
  }
  static void Store(Register a, uint8_t* bytes) {
    _mm256_store_si256(reinterpret_cast<__m256i*>(bytes), a);
  }
  static Register Splat(int value) { return _mm256_set1_epi8(static_cast<char>(value)); }

  static Register Add(Register a, Register b) { return _mm256_add_epi8(a, b); }
  static Register Subtract(Register a, Register b) { return _mm256_sub_epi8(a, b); }
  static Register And(Register a, Register b) { return _mm256_and_si256(a, b); }
  static Register Xor(Register a, Register b) { return _mm256_xor_si256(a, b); }
  static Register SubtractSaturating(Register a, Register b) { return _mm256_subs_epi8(a, b); }
  static Register Min(Register a, Register b) { return _mm256_min_epi8(a, b); }
  static Register Max(Register a, Register b) { return _mm256_max_epi8(a, b); }
  static Register Greatest(Register a) { return _mm256_broadcastb_epi8(GreatestInFirstByte(a)); }
  static __m128i GreatestInFirstByte(Register a) {
    // The only reduction finds the least unsigned word, so reverse the order and widen the bytes.
    const __m128i reverse = _mm_set1_epi8(0x7F);
    const __m128i half = _mm_max_epi8(_mm256_castsi256_si128(a), _mm256_extracti128_si256(a, 1));
    const __m128i reversed = _mm_xor_si128(half, reverse);
    const __m128i words = _mm_min_epu8(reversed, _mm_srli_epi16(reversed, 8));
    return _mm_xor_si128(_mm_minpos_epu16(words), reverse);
  }

  static Mask Equal(Register a, Register b) { return _mm256_cmpeq_epi8(a, b); }
  static Mask Greater(Register a, Register b) { return _mm256_cmpgt_epi8(a, b); }
  static Mask Both(Mask a, Mask b) { return _mm256_and_si256(a, b); }
  static Mask Either(Mask a, Mask b) { return _mm256_or_si256(a, b); }
  static Mask Without(Mask a, Mask b) { return _mm256_andnot_si256(b, a); }
  static uint32_t ToBits(Mask mask) { return _mm256_movemask_epi8(mask); }
  static uint32_t Any(Mask mask) { return ToBits(mask); }
  static Register Select(Mask mask, Register yes, Register no) {
    return _mm256_blendv_epi8(no, yes, mask);
  }

  static Register LoadTable(const uint8_t* sixteen) {
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(reinterpret_cast<const __m128i*>(sixteen)));
  }
  static void StoreTable(Register table, uint8_t* sixteen) {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(sixteen), _mm256_castsi256_si128(table));
  }
  static Register LookUp(Register table, Register index) {
    return _mm256_shuffle_epi8(table, index);
  }
  // Each register is a run of 16 from either half. With the two swapped, a shuffle reaches the
  // other half. A negative index gives 0, so each later register's difference from the one before
  // is applied only to the places that reach it. That is cheaper than a Select.
  template <size_t kRegisters>
  static Register Across(const Register (&lanes)[kRegisters], Register place, size_t /*part*/) {
    const auto swapped = [&](size_t i) { return _mm256_permute2x128_si256(lanes[i], lanes[i], 1); };
    Register found = LookUp(swapped(0), place);
#pragma GCC unroll 2
    for (size_t i = 1; i < kRegisters; ++i) {
      const Register from_here = Subtract(place, Splat(static_cast<int>(i * kBytes)));
      found = Xor(found, LookUp(Xor(swapped(i), swapped(i - 1)), from_here));
    }
    return found;
  }
  template <size_t kRegisters>
  static Register Spread(const Register (&lanes)[kRegisters], int lane) {
    alignas(kBytes) uint8_t bytes[kRegisters * kBytes];
#pragma GCC unroll 3
    for (size_t i = 0; i < kRegisters; ++i) Store(lanes[i], &bytes[i * kBytes]);
    return Splat(bytes[lane]);
  }
  template <size_t kRegisters>
  static Register Interleave(const Register (&lanes)[kRegisters], size_t i) {
    const __m128i order = _mm_setr_epi8(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15);
    return LookUp(_mm256_permute4x64_epi64(lanes[i], 0xD8), _mm256_broadcastsi128_si256(order));
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Load(bytes); }
  static void StorePairs(Pairs pairs, uint8_t* bytes) { Store(pairs, bytes); }
  static Pairs Toggle(Pairs a, Pairs b) { return _mm256_xor_si256(a, b); }
  static Pairs Intersect(Pairs a, Pairs b) { return Both(a, b); }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    const Register byte = Select(_mm256_slli_epi16(b, 4), LookUp(LoadTable(pairs + 16), a),
                                 LookUp(LoadTable(pairs), a));
    const Register bit = LookUp(_mm256_set1_epi64x(kEachBit), b);
    return Equal(Both(byte, bit), bit);
  }
  static uint32_t BytesInUse(Pairs pairs) { return ~ToBits(Equal(pairs, Splat(0))); }

  static int List(uint64_t bits, uint8_t* out, int first_lane = 0) {
    // Several at a time, whether or not there are so many: the loop then seldom runs twice. Few
    // triangles lie beyond the first 64 lanes.
    const int at_a_time = first_lane == 0 ? 6 : 2;
    const int count = __builtin_popcountll(bits);
    do {
#pragma GCC unroll 6
      for (int i = 0; i < at_a_time; ++i) {
        *out++ = first_lane + _tzcnt_u64(bits);
        bits = _blsr_u64(bits);
      }
    } while (bits != 0);
    return count;
  }

  static constexpr auto kEachBit = static_cast<int64_t>(0x8040'2010'0804'0201);
};

// The same with tables of 20, which serve every size but take two shuffles.
struct Avx2FullTables : Avx2 {
  struct Table {
    Register low, high;  // Each is a table of 16.
  };
  struct Pairs {
    Register low, high;
  };
  static constexpr int kTableSize = 20;

  using Avx2::Add;
  using Avx2::Subtract;
  static Table Add(Table a, Table b) { return {Add(a.low, b.low), Add(a.high, b.high)}; }
  static Table Subtract(Table a, Table b) {
    return {Subtract(a.low, b.low), Subtract(a.high, b.high)};
  }
  static Table LoadTable(const uint8_t* bytes) {
    return {Avx2::LoadTable(bytes), Avx2::LoadTable(bytes + 16)};
  }
  static void StoreTable(Table table, uint8_t* bytes) {
    Avx2::StoreTable(table.low, bytes);
    Avx2::StoreTable(table.high, bytes + 16);
  }
  // It reaches all 32 bytes.
  static Register LookUp(Table table, Register index) {
    return Select(_mm256_slli_epi16(index, 3), Avx2::LookUp(table.high, index),
                  Avx2::LookUp(table.low, index));
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return {Load(bytes), Load(bytes + kBytes)}; }
  static void StorePairs(Pairs pairs, uint8_t* bytes) {
    Store(pairs.low, bytes);
    Store(pairs.high, bytes + kBytes);
  }
  static Pairs Toggle(Pairs a, Pairs b) { return {Xor(a.low, b.low), Xor(a.high, b.high)}; }
  static Pairs Intersect(Pairs a, Pairs b) { return {And(a.low, b.low), And(a.high, b.high)}; }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    const Register row_starts = _mm256_set1_epi32(kTableSize << 8 | 2 * kTableSize << 16);
    const Register row = And(_mm256_srli_epi16(b, 3), Splat(3));
    const Register at = Add(a, Avx2::LookUp(row_starts, row));
    const Register byte = Select(_mm256_slli_epi16(at, 2), LookUp(LoadTable(pairs + kBytes), at),
                                 LookUp(LoadTable(pairs), at));
    const Register bit = Avx2::LookUp(_mm256_set1_epi64x(kEachBit), b);
    return Equal(Both(byte, bit), bit);
  }
  static uint64_t BytesInUse(Pairs pairs) {
    return Avx2::BytesInUse(pairs.low) | uint64_t{Avx2::BytesInUse(pairs.high)} << kBytes;
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_LANES_AVX2_H_
