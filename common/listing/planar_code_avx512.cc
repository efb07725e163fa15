// A record is the ring of neighbours of each vertex. Walking round a ring is a chain of loads, so
// instead each byte of the output works out its own ring and its place in it, and jumps there by
// powers of the rotation. A lane stands for an entry of the first half, a vertex, a ring or a byte.

#include <immintrin.h>

#include <bit>
#include <cstdint>
#include <span>

#include "common/listing/each_colour.h"
#include "common/listing/planar_code_vector.h"

namespace bitrade {
namespace {

using Lanes = __m512i;
using Mask = __mmask64;

constexpr int kLanes = 64;

Lanes All(int value) { return _mm512_set1_epi8(static_cast<char>(value)); }
Lanes Add(Lanes a, Lanes b) { return _mm512_add_epi8(a, b); }
Lanes Subtract(Lanes a, Lanes b) { return _mm512_sub_epi8(a, b); }
Mask First(int count) { return _bzhi_u64(~uint64_t{0}, count); }

// Lane i gets table[index[i]]. It is masked since GCC 12 warns of the unmasked form's own source.
Lanes At(Lanes table, Lanes index) { return _mm512_maskz_permutexvar_epi8(~Mask{0}, index, table); }

// The same for a table with a byte for each triangle.
Lanes At(const uint8_t* table, Lanes triangle) {
  const Lanes rest = _mm512_maskz_loadu_epi8(First(2 * kMaxSize - kLanes), table + kLanes);
  return _mm512_permutex2var_epi8(_mm512_loadu_si512(table), triangle, rest);
}

Lanes Positions() {
  constexpr int64_t kStep = 0x0808080808080808;
  constexpr int64_t kLow = 0x0706050403020100;
  return _mm512_set_epi64(kLow + 7 * kStep, kLow + 6 * kStep, kLow + 5 * kStep, kLow + 4 * kStep,
                          kLow + 3 * kStep, kLow + 2 * kStep, kLow + kStep, kLow);
}

// Moves every value `steps` lanes up, and brings in zeros.
Lanes Later(Lanes values, int steps) {
  return _mm512_maskz_permutexvar_epi8(~Mask{0} << steps, Subtract(Positions(), All(steps)),
                                       values);
}

// Requires that no ring has more than 2^kRounds entries, and no colour more rings.
template <int kRounds>
[[gnu::flatten]] void Write(const Triangulation& graph, char* out) {
  const int size = graph.size;
  const Lanes lane = Positions();
  const Lanes triangle = Add(lane, lane);

  // By entry: one bit for each corner. A rotation reads only the low byte of each pair, which is
  // the first half's.
  static_assert(kMaxSize % 8 == 0);
  alignas(kLanes) Mask corners[kMaxSize];
  for (int first = 0; first < size; first += 8) {
    Lanes bits = All(0);
    EachColour([&](int c) {
      const auto* const eight =
          reinterpret_cast<const __m128i*>(&graph.vertex[c][size_t{2} * first]);
      bits |= _mm512_maskz_rolv_epi64(0xFF, _mm512_set1_epi64(1),
                                      _mm512_maskz_cvtepu16_epi64(0xFF, _mm_loadu_si128(eight)));
    });
    _mm512_store_si512(&corners[first], bits);
  }

  // By vertex: the entry at which its ring starts, and the ring's bytes before the closing zero.
  Lanes start_of = All(0);
  Lanes length_of = All(0);
  Lanes this_entry = All(0);
#pragma GCC unroll 2
  for (const Mask at : std::span(corners, size)) {
    start_of = _mm512_mask_mov_epi8(start_of, at, this_entry);
    length_of = _mm512_mask_add_epi8(length_of, at, length_of, All(2));
    this_entry = Add(this_entry, All(1));
  }

  // By entry: the entry that is 1, 2, 4, ... steps further round its ring.
  Lanes turns[kRounds][3];
  EachColour([&](int c) {
    const Lanes beyond = At(graph.across[(c + 1) % 3].data(), triangle);
    turns[0][c] = _mm512_avg_epu8(At(graph.across[(c + 2) % 3].data(), beyond), All(0));
  });
#pragma GCC unroll 4
  for (int i = 1; i < kRounds; ++i) {
    EachColour([&](int c) { turns[i][c] = At(turns[i - 1][c], turns[i - 1][c]); });
  }

  // By ring: its first entry, its bytes before the closing zero, and where it begins in the output.
  // Rows are numbered first, then columns, then symbols.
  int bytes[3];
  char* outs[3];
  Lanes vertex[3], start[3], length[3], begin[3];
  Lanes number = All(0);
  int numbered = 0;
  EachColour([&](int c) {
    vertex[c] = At(graph.vertex[c].data(), triangle);
    const Mask of_colour =
        _mm512_mask_cmpeq_epi8_mask(First(size + 2), At(vertex[c], start_of), lane);
    const int rings = std::popcount(of_colour);
    bytes[c] = 2 * size + rings;
    outs[c] = out + 1 + 2 * size * c + numbered;
    number = _mm512_mask_expand_epi8(number, of_colour, Add(lane, All(numbered + 1)));
    numbered += rings;
    start[c] = _mm512_maskz_compress_epi8(of_colour, start_of);
    length[c] = _mm512_maskz_compress_epi8(of_colour, length_of);
    begin[c] = Later(_mm512_maskz_add_epi8(First(rings), length[c], All(1)), 1);
  });
#pragma GCC unroll 5
  for (int step = 1; step < 1 << kRounds; step *= 2) {
    EachColour([&](int c) { begin[c] = Add(begin[c], Later(begin[c], step)); });
  }
  Lanes corner[3];
  EachColour([&](int c) { corner[c] = At(number, vertex[c]); });

  // By byte. A colour has at most half as many rings as entries.
  out[0] = static_cast<char>(size + 2);
  for (int done = 0; done < 2 * size + size / 2; done += kLanes) {
    const Lanes byte = Add(lane, All(done));
    // A search that divides by four has a shorter chain of steps than one that halves.
    Lanes ring[3] = {};
#pragma GCC unroll 3
    for (int step = 1 << (kRounds - 1) / 2 * 2; step > 0; step /= 4) {
      EachColour([&](int c) {
        const Lanes from = ring[c];
#pragma GCC unroll 3
        for (int i = 1; i < 4; ++i) {
          if (i * step >= 1 << kRounds) break;
          const Lanes later = Add(from, All(i * step));
          ring[c] = _mm512_mask_mov_epi8(ring[c], _mm512_cmple_epu8_mask(At(begin[c], later), byte),
                                         later);
        }
      });
    }
    Lanes place[3], entry[3];
    EachColour([&](int c) {
      place[c] = Subtract(byte, At(begin[c], ring[c]));
      entry[c] = At(start[c], ring[c]);
    });
#pragma GCC unroll 5
    for (int i = 0; i < kRounds; ++i) {
      EachColour([&](int c) {
        const Mask jumps = _mm512_test_epi8_mask(place[c], All(2 << i));
        entry[c] = _mm512_mask_permutexvar_epi8(entry[c], jumps, entry[c], turns[i][c]);
      });
    }
    EachColour([&](int c) {
      const Lanes neighbour = _mm512_mask_permutexvar_epi8(At(corner[(c + 1) % 3], entry[c]),
                                                           _mm512_test_epi8_mask(place[c], All(1)),
                                                           entry[c], corner[(c + 2) % 3]);
      const Mask in_ring = _mm512_cmpneq_epi8_mask(place[c], At(length[c], ring[c]));
      _mm512_mask_storeu_epi8(outs[c] + done, First(bytes[c] > done ? bytes[c] - done : 0),
                              _mm512_maskz_mov_epi8(in_ring, neighbour));
    });
  }
}

}  // namespace

void WritePlanarCodeAvx512(const Triangulation& graph, char* out) {
  // A ring has at most half of the entries, and at least two.
  if (graph.size <= 32) return Write<4>(graph, out);
  Write<5>(graph, out);
}

}  // namespace bitrade
