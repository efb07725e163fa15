#include "common/listing/class_writer.h"

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstdint>
#include <numeric>
#include <string_view>

#include "common/bitrade/species.h"
#include "common/listing/canonical_lines.h"
#include "common/listing/planar_code_vector.h"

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

// The entries, and for each colour their order by its lines: rows, columns or symbols.
struct SortedEntries : Entries {
  explicit SortedEntries(const Triangulation& graph) : Entries(graph) {
    for (int colour = 0; colour < 3; ++colour) {
      auto& starts = line_starts[colour];
      for (int i = 0; i < size; ++i) ++starts[first[colour][i]];
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      for (int i = 0; i < size; ++i) by_line[colour][--starts[first[colour][i]]] = i;
    }
  }

  std::array<std::array<uint8_t, kMaxLines>, 3> line_starts{};
  std::array<std::array<uint8_t, kMaxSize>, 3> by_line;
};

struct BinaryBlocks : Blocks<size_t{3} * kMaxSize> {
  using Source = SortedEntries;

  void Make(const Source& entries, const Roles& roles) {
    const auto [row, column, symbol] = roles;
    head = {static_cast<char>(entries.counts[row]), static_cast<char>(entries.counts[column]),
            static_cast<char>(entries.counts[symbol]), static_cast<char>(entries.size)};
    head_bytes = head.size();
    half_bytes = 3 * static_cast<size_t>(entries.size);

    // The entries go by row, and within a row by column. Dealing them out needs no branch.
    std::array<uint8_t, kMaxLines> next = entries.line_starts[row];
    for (int k = 0; k < entries.size; ++k) {
      const int i = entries.by_line[column][k];
      const uint8_t its_row = entries.first[row][i];
      const size_t at = size_t{3} * next[its_row]++;
      halves[0][at] = halves[1][at] = static_cast<char>(its_row);
      halves[0][at + 1] = halves[1][at + 1] = static_cast<char>(entries.first[column][i]);
      halves[0][at + 2] = static_cast<char>(entries.first[symbol][i]);
      halves[1][at + 2] = static_cast<char>(entries.second[symbol][i]);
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
  using Source = Entries;

  void Make(const Source& entries, const Roles& roles) {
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
  const typename FormatBlocks::Source entries(graph);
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

void AppendClass(const WriteOptions& options, const Triangulation& graph,
                 [[maybe_unused]] InstructionSet instruction_set, std::string& out) {
#ifdef __x86_64__
  if (options.format == Format::kPlanarCode && !options.dual &&
      instruction_set != InstructionSet::kPortable) {
    const size_t start = out.size();
    out.resize(start + PlanarCodeBytes(graph.size));
    if (instruction_set == InstructionSet::kAvx512)
      return WritePlanarCodeAvx512(graph, &out[start]);
    if (WritePlanarCodeAvx2(graph, &out[start])) return;
    out.resize(start);
  }
#endif
  AppendRecord(options, graph, out);
}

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
