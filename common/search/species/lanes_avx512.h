// One register's worth of lanes.h, for AVX-512 with VBMI and VBMI2.

#ifndef COMMON_SEARCH_SPECIES_LANES_AVX512_H_
#define COMMON_SEARCH_SPECIES_LANES_AVX512_H_

// GCC 12 mistakes the undefined operands inside these intrinsics for uninitialised variables.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include <array>
#include <cstddef>
#include <cstdint>

#include "common/search/species/lanes.h"
#include "common/search/species/lanes_avx2.h"

namespace bitrade::species {

struct Avx512 {
  using Register = __m512i;
  using Mask = __mmask64;
  using Table = __m128i;
  using Pairs = __m256i;
  static constexpr size_t kBytes = 64;
  static constexpr int kTableSize = 16;

  static Register Load(const uint8_t* bytes) { return _mm512_load_si512(bytes); }
  static void Store(Register a, uint8_t* bytes) { _mm512_store_si512(bytes, a); }
  static Register Splat(int value) { return _mm512_set1_epi8(static_cast<char>(value)); }

  static Register Add(Register a, Register b) { return _mm512_add_epi8(a, b); }
  static Register Subtract(Register a, Register b) { return _mm512_sub_epi8(a, b); }
  static Register And(Register a, Register b) { return _mm512_and_si512(a, b); }
  static Register Xor(Register a, Register b) { return _mm512_xor_si512(a, b); }
  static Register SubtractSaturating(Register a, Register b) { return _mm512_subs_epi8(a, b); }
  static Register Min(Register a, Register b) { return _mm512_min_epi8(a, b); }
  static Register Max(Register a, Register b) { return _mm512_max_epi8(a, b); }
  static Register Greatest(Register a) {
    const __m256i half =
        _mm256_max_epi8(_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64(a, 1));
    return _mm512_broadcastb_epi8(Avx2::GreatestInFirstByte(half));
  }

  static Mask Equal(Register a, Register b) { return _mm512_cmpeq_epi8_mask(a, b); }
  static Mask Greater(Register a, Register b) { return _mm512_cmpgt_epi8_mask(a, b); }
  // Not the intrinsic, which would stop the compiler from folding this into a comparison.
  static Mask Both(Mask a, Mask b) { return a & b; }
  static Mask Either(Mask a, Mask b) { return _kor_mask64(a, b); }
  static Mask Without(Mask a, Mask b) { return _kandn_mask64(b, a); }
  static uint64_t ToBits(Mask mask) { return mask; }
  static uint64_t Any(Mask mask) { return mask; }
  static Register Select(Mask mask, Register yes, Register no) {
    return _mm512_mask_mov_epi8(no, mask, yes);
  }

  static Table LoadTable(const uint8_t* sixteen) {
    return _mm_loadu_si128(reinterpret_cast<const __m128i*>(sixteen));
  }
  static void StoreTable(Table table, uint8_t* sixteen) {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(sixteen), table);
  }
  static Table Add(Table a, Table b) { return _mm_add_epi8(a, b); }
  static Table Subtract(Table a, Table b) { return _mm_sub_epi8(a, b); }
  static Register LookUp(Table table, Register index) {
    return _mm512_shuffle_epi8(_mm512_broadcast_i32x4(table), index);
  }
  static Register Across(const Register (&lanes)[1], Register place, size_t /*part*/) {
    return _mm512_permutexvar_epi8(place, lanes[0]);
  }
  static Register Across(const Register (&lanes)[2], Register place, size_t /*part*/) {
    return _mm512_permutex2var_epi8(lanes[0], place, lanes[1]);
  }
  template <size_t kRegisters>
  static Register Spread(const Register (&lanes)[kRegisters], int lane) {
    return Across(lanes, Splat(lane), 0);
  }
  template <size_t kRegisters>
  static Register Interleave(const Register (&lanes)[kRegisters], size_t i) {
    alignas(kBytes) static constexpr auto kOrder = [] {
      std::array<uint8_t, kBytes> order{};
      for (size_t to = 0; to < kBytes; ++to) order[to] = to / 32 * 32 + to % 2 * 16 + to % 32 / 2;
      return order;
    }();
    return _mm512_permutexvar_epi8(Load(kOrder.data()), lanes[i]);
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Avx2::LoadPairs(bytes); }
  static void StorePairs(Pairs pairs, uint8_t* bytes) { Avx2::StorePairs(pairs, bytes); }
  static Pairs Toggle(Pairs a, Pairs b) { return Avx2::Toggle(a, b); }
  static Pairs Intersect(Pairs a, Pairs b) { return Avx2::Intersect(a, b); }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    // a | (2 * b & 16) is the byte.
    const Register byte = _mm512_ternarylogic_epi32(Add(b, b), Splat(16), a, 0xEA);
    return _mm512_test_epi8_mask(
        _mm512_permutexvar_epi8(byte, _mm512_castsi256_si512(LoadPairs(pairs))), BitOf(b));
  }
  static uint32_t BytesInUse(Pairs pairs) { return _mm256_test_epi8_mask(pairs, pairs); }

  static int List(uint64_t bits, uint8_t* out, size_t first_lane = 0) {
    _mm512_storeu_si512(out, _mm512_maskz_compress_epi8(bits, Load(&kLaneNumbers[first_lane])));
    return __builtin_popcountll(bits);
  }

 protected:
  // 1 << b % 8.
  static Register BitOf(Register b) {
    return _mm512_shuffle_epi8(_mm512_set1_epi64(Avx2::kEachBit), b);
  }
};

// The same with tables of 20, which serve every size.
struct Avx512FullTables : Avx512 {
  using Table = __m256i;
  using Pairs = __m512i;
  static constexpr int kTableSize = 20;

  using Avx512::Add;
  using Avx512::Subtract;
  static Table Add(Table a, Table b) { return Avx2::Add(a, b); }
  static Table Subtract(Table a, Table b) { return Avx2::Subtract(a, b); }
  static Table LoadTable(const uint8_t* bytes) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes));
  }
  static void StoreTable(Table table, uint8_t* bytes) {
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(bytes), table);
  }
  static Register LookUp(Table table, Register index) {
    return _mm512_permutexvar_epi8(index, _mm512_castsi256_si512(table));
  }

  static Pairs LoadPairs(const uint8_t* bytes) { return Load(bytes); }
  static void StorePairs(Pairs pairs, uint8_t* bytes) { Store(pairs, bytes); }
  static Pairs Toggle(Pairs a, Pairs b) { return _mm512_xor_si512(a, b); }
  static Pairs Intersect(Pairs a, Pairs b) { return _mm512_and_si512(a, b); }
  static uint64_t BytesInUse(Pairs pairs) { return _mm512_test_epi8_mask(pairs, pairs); }
  static Mask Contains(const uint8_t* pairs, Register a, Register b) {
    constexpr int64_t kEight = 0x0101'0101'0101'0101 * kTableSize;
    const Register row_starts = _mm512_set_epi64(0, 0, 0, 0, 0, 2 * kEight, kEight, 0);
    const Register byte = Add(a, _mm512_permutexvar_epi8(b, row_starts));
    return _mm512_test_epi8_mask(_mm512_permutexvar_epi8(byte, LoadPairs(pairs)), BitOf(b));
  }
};

}  // namespace bitrade::species

#endif  // COMMON_SEARCH_SPECIES_LANES_AVX512_H_
