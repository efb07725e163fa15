// A record is the ring of neighbours of each vertex, two for each entry of the first half around
// it. Walking round a ring is a chain of loads, so instead all entries work out at once how far
// they are from the end of their rings. A lane stands for an entry or a vertex.

#include <immintrin.h>

#include <array>
#include <cstdint>
#include <cstring>

#include "common/listing/each_colour.h"
#include "common/listing/planar_code_vector.h"

namespace bitrade {
namespace {

using Lanes = __m256i;

constexpr int kLanes = 32;
constexpr int kNoEntry = kLanes - 1;
// A look-up reads only the low five bits of an index, so the next two can carry a colour.
constexpr int kColourShift = 5;

Lanes All(int value) { return _mm256_set1_epi8(static_cast<char>(value)); }
Lanes Add(Lanes a, Lanes b) { return _mm256_add_epi8(a, b); }
Lanes Equal(Lanes a, Lanes b) { return _mm256_cmpeq_epi8(a, b); }
Lanes Select(Lanes mask, Lanes yes, Lanes no) { return _mm256_blendv_epi8(no, yes, mask); }
Lanes Load(const void* bytes) { return _mm256_loadu_si256(static_cast<const Lanes*>(bytes)); }
void Store(Lanes lanes, void* bytes) { _mm256_storeu_si256(static_cast<Lanes*>(bytes), lanes); }

Lanes First(int count) {
  constexpr int64_t kStep = 0x0808080808080808;
  constexpr int64_t kLow = 0x0706050403020100;
  return _mm256_cmpgt_epi8(
      All(count), _mm256_setr_epi64x(kLow, kLow + kStep, kLow + 2 * kStep, kLow + 3 * kStep));
}

// Lane i gets table[index[i]].
Lanes At(Lanes table, Lanes index) {
  return Select(_mm256_slli_epi16(index, 3),
                _mm256_shuffle_epi8(_mm256_permute2x128_si256(table, table, 0x11), index),
                _mm256_shuffle_epi8(_mm256_permute2x128_si256(table, table, 0x00), index));
}

// By entry, from a table by triangle: these bits of the entry's two bytes.
Lanes ByEntry(const uint8_t* table, int first_bit, int16_t mask) {
  const auto words = [&](int from) {
    return _mm256_srli_epi16(Load(table + from), first_bit) & _mm256_set1_epi16(mask);
  };
  return _mm256_permute4x64_epi64(_mm256_packus_epi16(words(0), words(kLanes)), 0xD8);
}

// Lane i gets the sum of lanes 0 to i.
Lanes RunningSums(Lanes sums) {
  sums = Add(sums, _mm256_slli_si256(sums, 1));
  sums = Add(sums, _mm256_slli_si256(sums, 2));
  sums = Add(sums, _mm256_slli_si256(sums, 4));
  sums = Add(sums, _mm256_slli_si256(sums, 8));
  return Add(sums, _mm256_shuffle_epi8(_mm256_permute2x128_si256(sums, sums, 0x08), All(15)));
}

}  // namespace

[[gnu::flatten]] bool WritePlanarCodeAvx2(const Triangulation& graph, char* out) {
  const int size = graph.size;
  if (graph.vertices() > kLanes) return false;

  // By vertex: its colour, and the entry at which its ring starts.
  std::array<uint8_t, kLanes + 1> starts{};
#pragma GCC unroll 2
  for (size_t entry = 0; entry < static_cast<size_t>(size); ++entry) {
    EachColour([&](int c) { starts[graph.vertex[c][2 * entry]] = entry | c << kColourShift; });
  }
  const Lanes start_of = Load(starts.data());
  const Lanes colour_of = start_of & All(3 << kColourShift);
  const Lanes out_of_order = _mm256_cmpgt_epi8(colour_of, Load(&starts[1])) & First(size + 1);
  if (_mm256_movemask_epi8(out_of_order) != 0) return false;

  // By entry: the bytes from it to the end of its ring, summed over ever longer stretches.
  Lanes vertex[3], onward[3], bytes_left[3];
  EachColour([&](int c) {
    const Lanes beyond = ByEntry(graph.across[(c + 1) % 3].data(), 1, kNoEntry);
    const Lanes turn = At(ByEntry(graph.across[(c + 2) % 3].data(), 9, kNoEntry), beyond);
    vertex[c] = ByEntry(graph.vertex[c].data(), 0, kLanes - 1);
    const Lanes is_last = Equal(turn, At(start_of & All(kNoEntry), vertex[c]));
    onward[c] = Select(_mm256_andnot_si256(is_last, First(size)), turn, All(kNoEntry));
    bytes_left[c] = First(size) & All(2);
  });
  const auto double_stretches = [&] {
    EachColour([&](int c) {
      bytes_left[c] = Add(bytes_left[c], At(bytes_left[c], onward[c]));
      onward[c] = At(onward[c], onward[c]);
    });
  };
  double_stretches();
  double_stretches();
  // Nearly always once, which serves degrees up to 16.
  do {
    double_stretches();
  } while (_mm256_movemask_epi8(Equal(onward[0] & onward[1] & onward[2], All(kNoEntry))) != -1);

  // By vertex: where the zero that closes its ring goes.
  Lanes length = All(0);
  EachColour([&](int c) {
    length |= Equal(colour_of, All(c << kColourShift)) & At(bytes_left[c], start_of);
  });
  const Lanes end = RunningSums(Add(length, All(1)));

  // By entry: its two neighbours, numbered from 1, and where they go.
  std::array<std::array<uint16_t, kLanes>, 3> neighbours;
  std::array<std::array<uint8_t, kLanes>, 3> places;
  EachColour([&](int c) {
    for (const int from : {0, kLanes}) {
      const Lanes first = Load(&graph.vertex[(c + 1) % 3][from]) & _mm256_set1_epi16(0xFF);
      const Lanes second = _mm256_slli_epi16(Load(&graph.vertex[(c + 2) % 3][from]), 8);
      Store(Add(first | second, All(1)), &neighbours[c][from / 2]);
    }
    Store(_mm256_sub_epi8(At(end, vertex[c]), bytes_left[c]), places[c].data());
  });
  out[0] = static_cast<char>(size + 2);
#pragma GCC unroll 2
  for (int entry = 0; entry < size; ++entry) {
    EachColour([&](int c) { std::memcpy(out + places[c][entry], &neighbours[c][entry], 2); });
  }
  return true;
}

}  // namespace bitrade
