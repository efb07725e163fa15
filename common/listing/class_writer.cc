#include "common/listing/class_writer.h"

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstdint>
#include <string_view>

#include "common/bitrade/species.h"
#include "common/listing/canonical_lines.h"

namespace bitrade {
namespace {

// View 6h + i has half h first, and the roles kAllRoles[i].
constexpr int kRoleOrders = kAllRoles.size();
using Views = std::bitset<kMaxClassesInSpecies>;

constexpr int kMaxLines = kMaxSize / 2;  // Every row and column has two cells or more.

// Appends the line of each view that is not the class of an earlier one, and says which those are.
Views AppendDistinctLines(const Triangulation& graph, int classes, std::string& out) {
  const CanonicalLines lines(graph);
  std::array<char, size_t{kMaxClassesInSpecies} * CanonicalLines::kRoom> text;
  std::array<std::string_view, kMaxClassesInSpecies> written;
  char* end = text.data();
  Views distinct;
  for (int view = 0, found = 0; view < kMaxClassesInSpecies && found < classes; ++view) {
    const std::string_view line(
        end, lines.Write(view / kRoleOrders, kAllRoles[view % kRoleOrders], end));
    if (classes < kMaxClassesInSpecies && std::ranges::count(written, line) != 0) continue;
    written[found++] = line;
    distinct[view] = true;
    end += line.size();
  }
  out.append(text.data(), end);
  return distinct;
}

// The entries of the first half with their rows, columns and symbols each numbered from 0, and what
// the second half has where each two of those meet.
struct Entries {
  explicit Entries(const Triangulation& graph) : size(graph.size) {
    for (int colour = 0; colour < 3; ++colour) {
      uint64_t vertices = 0;
      for (int t = 0; t < graph.triangles(); t += 2)
        vertices |= uint64_t{1} << graph.vertex[colour][t];
      std::array<uint8_t, kMaxSize + 2> number;
      for (; vertices != 0; vertices &= vertices - 1)
        number[std::countr_zero(vertices)] = counts[colour]++;
      for (int t = 0; t < graph.triangles(); t += 2) {
        first[colour][t / 2] = number[graph.vertex[colour][t]];
        second[colour][t / 2] = number[graph.vertex[colour][graph.across[colour][t]]];
      }
    }
  }

  int size;
  std::array<int, 3> counts{};
  std::array<std::array<uint8_t, kMaxSize>, 3> first;
  std::array<std::array<uint8_t, kMaxSize>, 3> second;
};

// A view's record is a head, one block for each half, and a tail. Its inverse has the same blocks
// the other way round, so each format need only say how to make these.
template <size_t kBlockBytes>
struct Blocks {
  std::array<char, 4> head;
  size_t head_bytes = 0;
  std::array<std::array<char, kBlockBytes>, 2> halves;
  size_t half_bytes = 0;
  std::string_view tail;
};

struct BinaryBlocks : Blocks<size_t{3} * kMaxSize> {
  void Make(const Entries& entries, const Roles& roles) {
    const auto [row, column, symbol] = roles;
    head = {static_cast<char>(entries.counts[row]), static_cast<char>(entries.counts[column]),
            static_cast<char>(entries.counts[symbol]), static_cast<char>(entries.size)};
    head_bytes = head.size();
    half_bytes = 3 * static_cast<size_t>(entries.size);

    // The entries go in the order of their cells, which is that of the bits set here.
    constexpr int kRowBits = 32;
    std::array<uint64_t, kMaxLines / 2> filled{};
    std::array<uint8_t, size_t{kMaxLines} * kRowBits> entry_at;
    for (int i = 0; i < entries.size; ++i) {
      const int cell = entries.first[row][i] * kRowBits + entries.first[column][i];
      filled[cell / 64] |= uint64_t{1} << cell % 64;
      entry_at[cell] = i;
    }
    size_t at = 0;
    for (int word = 0; at < half_bytes; ++word) {
      for (uint64_t cells = filled[word]; cells != 0; cells &= cells - 1, at += 3) {
        const int cell = 64 * word + std::countr_zero(cells);
        halves[0][at] = halves[1][at] = static_cast<char>(cell / kRowBits);
        halves[0][at + 1] = halves[1][at + 1] = static_cast<char>(cell % kRowBits);
        halves[0][at + 2] = static_cast<char>(entries.first[symbol][entry_at[cell]]);
        halves[1][at + 2] = static_cast<char>(entries.second[symbol][entry_at[cell]]);
      }
    }
  }
};

constexpr size_t kMaxGridBytes = 3 * kMaxLines * kMaxLines + 1;

// Empty cells without end, for symbols of one digit and of two.
constexpr auto kEmptyCells = [] {
  std::array<std::array<char, kMaxGridBytes>, 2> cells{};
  for (size_t i = 0; i < kMaxGridBytes; ++i) {
    cells[0][i] = ". "[i % 2];
    cells[1][i] = " . "[i % 3];
  }
  return cells;
}();

struct GridBlocks : Blocks<kMaxGridBytes> {
  void Make(const Entries& entries, const Roles& roles) {
    const auto [row, column, symbol] = roles;
    const size_t digits = entries.counts[symbol] > 10 ? 2 : 1;
    const size_t row_bytes = entries.counts[column] * (digits + 1);
    half_bytes = entries.counts[row] * row_bytes + 1;
    tail = "\n";
    for (int half = 0; half < 2; ++half) {
      char* text = halves[half].data();
      std::copy_n(kEmptyCells[digits - 1].data(), half_bytes, text);
      for (size_t end = row_bytes; end < half_bytes; end += row_bytes) text[end - 1] = '\n';
      text[half_bytes - 1] = '\n';
      const auto& symbols = (half == 0 ? entries.first : entries.second)[symbol];
      for (int i = 0; i < entries.size; ++i) {
        char* field =
            text + entries.first[row][i] * row_bytes + entries.first[column][i] * (digits + 1);
        field[0] = " 1"[symbols[i] / 10];
        field[digits - 1] = static_cast<char>('0' + symbols[i] % 10);
      }
    }
  }
};

template <typename FormatBlocks>
void AppendBlocks(const Triangulation& graph, int classes, std::string& out) {
  Views views = ~Views();
  if (classes < kMaxClassesInSpecies) {
    const size_t size = out.size();
    views = AppendDistinctLines(graph, classes, out);
    out.resize(size);
  }
  const Entries entries(graph);
  std::array<FormatBlocks, kRoleOrders> by_roles;
  size_t bytes = 0;
  for (int i = 0; i < kRoleOrders; ++i) {
    FormatBlocks& blocks = by_roles[i];
    blocks.Make(entries, kAllRoles[i]);
    const size_t records = size_t{views[i]} + size_t{views[i + kRoleOrders]};
    bytes += records * (blocks.head_bytes + 2 * blocks.half_bytes + blocks.tail.size());
  }
  out.resize(out.size() + bytes);
  char* end = out.data() + out.size() - bytes;
  for (int view = 0; view < kMaxClassesInSpecies; ++view) {
    if (!views[view]) continue;
    const FormatBlocks& blocks = by_roles[view % kRoleOrders];
    const int half = view / kRoleOrders;
    end = std::copy_n(blocks.head.data(), blocks.head_bytes, end);
    end = std::copy_n(blocks.halves[half].data(), blocks.half_bytes, end);
    end = std::copy_n(blocks.halves[1 - half].data(), blocks.half_bytes, end);
    end = std::ranges::copy(blocks.tail, end).out;
  }
}

}  // namespace

void AppendClasses(const WriteOptions& options, const Triangulation& graph, int classes,
                   std::string& out) {
  if (options.format == Format::kCanonical) {
    AppendDistinctLines(graph, classes, out);
  } else if (options.format == Format::kTriplesBinary) {
    AppendBlocks<BinaryBlocks>(graph, classes, out);
  } else if (options.format == Format::kGrid) {
    AppendBlocks<GridBlocks>(graph, classes, out);
  } else {
    for (const Triangulation& member : ClassesOfSpecies(graph, classes)) {
      AppendRecord(options, member, out);
    }
  }
}

}  // namespace bitrade
