// The first half of a kernel: makes the Network of a species. See kernel.h. Thread-safe.

#ifndef COMMON_DISSECTION_NETWORK_BUILDER_H_
#define COMMON_DISSECTION_NETWORK_BUILDER_H_

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "common/dissection/kernel.h"

namespace bitrade::dissection {

// `Target` gives the bytes in a vector, and keeps each instruction set's copy apart.
template <typename Target>
class NetworkBuilder {
 public:
  static void Prepare(const Triangulation& graph, Network& network) {
    FindArcs(graph, network);
    if (network.first[1] <= kMatrixColumns / 2 + 1) {
      Eliminate<kMatrixColumns / 2>(network);
    } else {
      Eliminate<kMatrixColumns>(network);
    }
    Span(network);
  }

 private:
  static constexpr uint64_t Bit(int index) { return uint64_t{1} << index; }

  static void FindArcs(const Triangulation& graph, Network& network) {
    const int size = graph.size;
    std::array<uint64_t, 3> members{};
    for (int t = 0; t < 2 * size; t += 2) {
      members[0] |= Bit(graph.vertex[0][t]);
      members[1] |= Bit(graph.vertex[1][t]);
    }
    members[2] = (Bit(size + 2) - 1) & ~members[0] & ~members[1];
    const std::array<int, 3> counts = {std::popcount(members[0]), std::popcount(members[1]),
                                       std::popcount(members[2])};
    int rare = counts[1] < counts[0] ? 1 : 0;
    rare = counts[2] < counts[rare] ? 2 : rare;
    const std::array<int, 3> colours = {rare, (rare + 1) % 3, (rare + 2) % 3};

    std::array<uint8_t, kMaxVertices> number;
    int next = 0;
    for (int c = 0; c < 3; ++c) {
      network.first[c] = next;
      for (uint64_t rest = members[colours[c]]; rest != 0; rest &= rest - 1) {
        network.neighbours[next] = 0;
        number[std::countr_zero(rest)] = static_cast<uint8_t>(next++);
      }
    }
    network.first[3] = next;
    network.size = size;
    network.rare_colour = rare;

    network.corners = {};
    for (int a = 0, t = 0; a < size; ++a, t += 2) {
      const uint8_t corner = number[graph.vertex[rare][t]];
      const uint8_t facing = number[graph.vertex[rare][graph.across[rare][t]]];
      const uint8_t u = number[graph.vertex[colours[1]][t]];
      const uint8_t w = number[graph.vertex[colours[2]][t]];
      network.arcs[a] = {{corner, facing}, {u, w}};
      network.corners[0][a] = corner;
      network.corners[1][a] = facing;
      network.neighbours[corner] |= Bit(w);
      network.neighbours[u] |= Bit(corner);
      network.neighbours[w] |= Bit(u);
    }
  }

  // Fraction-free Gauss-Jordan elimination in place, which turns L into its adjugate. Every entry
  // is a minor of L throughout, and no pivot is 0, since each counts spanning forests.
  template <int kColumns>
  static void Eliminate(Network& network) {
    constexpr int kWidth = Target::kBytes / sizeof(double);
    using Doubles [[gnu::vector_size(Target::kBytes)]] = double;
    // Adding this and taking it away rounds to an integer.
    constexpr double kRound = 0x1.8p52;
    // A window on it is a row of the identity matrix.
    static constexpr auto kOne = [] {
      std::array<double, size_t{2} * kMatrixColumns> row{};
      row[kMatrixColumns] = 1;
      return row;
    }();
    const auto load = [](const double* from) {
      Doubles value;
      std::memcpy(&value, from, sizeof value);
      return value;
    };
    const auto store = [](Doubles value, double* to) { std::memcpy(to, &value, sizeof value); };

    const int order = network.first[1] - 1;
    alignas(64) int32_t laplacian[kMaxRare][kMatrixColumns];
    for (int i = 0; i <= order; ++i) std::memset(laplacian[i], 0, kColumns * sizeof(int32_t));
    for (int a = 0; a < network.size; ++a) {
      const auto [head, tail] = network.arcs[a].corner;
      ++laplacian[tail][tail];
      --laplacian[tail][head];
    }
    alignas(64) double matrix[kMaxRare][kMatrixColumns];
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j < kColumns; ++j) matrix[i][j] = laplacian[i][j];
    }

    double previous = 1;
    for (int k = 0; k < order; ++k) {
      const double pivot = matrix[k][k];
      const double reciprocal = 1 / previous;
      Doubles subtrahend[kColumns / kWidth];
      Doubles pivot_row[kColumns / kWidth];
      for (int j = 0; j < kColumns; j += kWidth) {
        const Doubles one = load(&kOne[kMatrixColumns + j - k]);
        subtrahend[j / kWidth] = load(&matrix[k][j]) + one * previous;
        pivot_row[j / kWidth] = subtrahend[j / kWidth] - one * pivot;
      }
      for (int i = 0; i < order; ++i) {
        const double factor = matrix[i][k];
        for (int j = 0; j < kColumns; j += kWidth) {
          const Doubles multiple = load(&matrix[i][j]) * pivot - subtrahend[j / kWidth] * factor;
          store((multiple * reciprocal + kRound) - kRound, &matrix[i][j]);
        }
      }
      for (int j = 0; j < kColumns; j += kWidth) store(pivot_row[j / kWidth], &matrix[k][j]);
      previous = pivot;
    }

    network.determinant = static_cast<uint32_t>(previous);
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j < kColumns; ++j)
        network.adjugate[i][j] = static_cast<int32_t>(matrix[i][j]);
    }
  }

  static void Span(Network& network) {
    std::array<uint64_t, kMaxVertices> arcs_at;
    for (int v = network.first[1]; v < network.first[3]; ++v) arcs_at[v] = 0;
    for (int a = 0; a < network.size; ++a) {
      for (const int end : network.arcs[a].end) arcs_at[end] |= Bit(a);
    }
    // The arcs whose end of each colour is in the tree. One in just one set leads out of it.
    std::array<uint64_t, 2> reached = {arcs_at[network.first[1]], 0};
    for (int step = 0; step <= network.size - network.first[1]; ++step) {
      const int a = std::countr_zero(reached[0] ^ reached[1]);
      const std::array<uint8_t, 2>& end = network.arcs[a].end;
      const int known = static_cast<int>(reached[1] >> a & 1);
      network.tree[step] = {static_cast<uint8_t>(a), end[known], end[1 - known]};
      reached = {reached[0] | arcs_at[end[0]], reached[1] | arcs_at[end[1]]};
    }
  }
};

}  // namespace bitrade::dissection

#endif  // COMMON_DISSECTION_NETWORK_BUILDER_H_
