#include "common/formats/writer.h"

#include <bit>
#include <cstdint>

#include "absl/strings/str_cat.h"
#include "common/bitrade/species.h"
#include "common/formats/codecs/codecs.h"

namespace bitrade {
namespace {

// The entries of a triangulation, numbered and sorted without allocation.
class SortedEntries {
 public:
  explicit SortedEntries(const Triangulation& graph) : size_(graph.size) {
    std::array<uint8_t, kMaxSize + 2> number{};
    for (int colour = 0; colour < 3; ++colour) {
      uint64_t vertices = 0;
      for (int t = 0; t < graph.triangles(); t += 2) {
        vertices |= uint64_t{1} << graph.vertex[colour][t];
      }
      for (; vertices != 0; vertices &= vertices - 1) {
        number[std::countr_zero(vertices)] = counts_[colour]++;
      }
    }
    // Every row and column has two cells or more.
    constexpr int kMaxLines = kMaxSize / 2;
    std::array<uint32_t, kMaxLines> filled{};
    std::array<std::array<uint8_t, kMaxLines>, kMaxLines> triangle{};
    for (int t = 0; t < graph.triangles(); t += 2) {
      const int row = number[graph.vertex[kRow][t]];
      const int column = number[graph.vertex[kColumn][t]];
      filled[row] |= 1U << column;
      triangle[row][column] = t;
    }
    for (int row = 0, cell = 0; row < counts_[kRow]; ++row) {
      for (uint32_t columns = filled[row]; columns != 0; columns &= columns - 1, ++cell) {
        const int column = std::countr_zero(columns);
        const int t = triangle[row][column];
        halves_[0][cell] = {row, column, number[graph.vertex[kSymbol][t]]};
        halves_[1][cell] = {row, column, number[graph.vertex[kSymbol][graph.across[kSymbol][t]]]};
      }
    }
  }

  formats::Squares squares() const {
    return {.shape = {counts_[kRow], counts_[kColumn], counts_[kSymbol]},
            .halves = {std::span(halves_[0]).first(size_), std::span(halves_[1]).first(size_)}};
  }

 private:
  size_t size_;
  std::array<int, 3> counts_{};
  std::array<std::array<Entry, kMaxSize>, 2> halves_;
};

// Each format is written from one view of the bitrade, and only that one is made. `make_graph`
// gives a Tau or a Triangulation.
template <typename MakeSquares, typename MakeTau, typename MakeGraph>
void Dispatch(Format format, MakeSquares with_squares, MakeTau make_tau, MakeGraph make_graph,
              std::string& out) {
  const size_t start = out.size();
  switch (format) {
    case Format::kGrid:
      return with_squares(formats::AppendGrid);
    case Format::kTriples:
      return with_squares(formats::AppendTriples);
    case Format::kTriplesBinary:
      return with_squares(formats::AppendTriplesBinary);
    case Format::kGraph6:
      return with_squares(
          [](const auto& squares, auto& to) { formats::AppendGraph6(squares, to); });
    case Format::kSparse6:
      return with_squares(
          [](const auto& squares, auto& to) { formats::AppendSparse6(squares, to); });
    case Format::kEdgeCode:
      return formats::AppendEdgeCode(formats::ToRings(make_tau()), out);
    case Format::kJsonl:
      return with_squares(formats::AppendJsonl);
    case Format::kSage:
      return with_squares(formats::AppendSage);
    case Format::kLatex:
      return with_squares(formats::AppendLatex);
    case Format::kCycles:
      return formats::AppendCycles(make_tau(), out);
    case Format::kCanonical:
      return formats::AppendCanonical(make_tau(), out);
    case Format::kPlanarCode:
      return formats::AppendPlanarCode(make_graph(), out);
    case Format::kAscii:
      formats::AppendPlanarCode(make_graph(), out);
      return formats::RewriteAsAscii(start, out);
  }
}

// Requires a format that HoldsGraphs.
void AppendDual(Format format, const formats::CubicRings& dual, std::string& out) {
  if (format == Format::kGraph6) return formats::AppendGraph6(dual, out);
  if (format == Format::kSparse6) return formats::AppendSparse6(dual, out);
  if (format == Format::kEdgeCode) {
    formats::Rings rings;
    for (const auto& ring : dual) rings.emplace_back(ring.begin(), ring.end());
    return formats::AppendEdgeCode(rings, out);
  }
  const size_t start = out.size();
  formats::AppendPlanarCode(dual, out);
  if (format == Format::kAscii) formats::RewriteAsAscii(start, out);
}

int MaxCells(const WriteOptions& options) {
  const auto cells = [&](int vertices) { return options.dual ? vertices / 2 : vertices - 2; };
  if (options.format == Format::kTriplesBinary) return formats::kMaxTriplesBinarySize;
  if (options.format == Format::kPlanarCode) return cells(formats::kMaxPlanarCodeVertices);
  if (options.format == Format::kAscii) return cells(formats::kMaxAsciiVertices);
  if (options.format == Format::kGraph6) return cells(formats::kMaxGraph6Vertices);
  return kMaxCells;
}

absl::Status CheckFits(const WriteOptions& options, const Bitrade& bitrade) {
  const Format format = options.format;
  const auto refusal = [format](const auto&... reason) {
    return absl::OutOfRangeError(
        absl::StrCat(ToString(format), " holds only ", reason..., "; triples holds any"));
  };
  if (HoldsGraphs(format)) {
    constexpr const char* kSpherical = "spherical bitrades, but this one ";
    const Tau tau = ToTau(bitrade);
    if (tau.shape() != ShapeOf(bitrade)) return refusal(kSpherical, "is not separated");
    if (!IsConnected(tau)) {
      return refusal(kSpherical, "has ", ComponentPoints(tau).size(), " components");
    }
    if (Genus(tau) != 0) return refusal(kSpherical, "has genus ", Genus(tau));
  }
  const int limit = MaxCells(options);
  if (bitrade.size() <= limit) return absl::OkStatus();
  return refusal("bitrades of up to ", limit, " cells, but this one has ", bitrade.size());
}

}  // namespace

std::string_view FileHeader(Format format) {
  if (format == Format::kPlanarCode) return formats::kPlanarCodeHeader;
  if (format == Format::kEdgeCode) return formats::kEdgeCodeHeader;
  if (format == Format::kCycles) return formats::kCyclesHeader;
  if (format == Format::kSage) return formats::kSageHeader;
  return "";
}

void AppendRecord(Format format, const Triangulation& graph, std::string& out) {
  Dispatch(
      format, [&](auto append) { append(SortedEntries(graph).squares(), out); },
      [&] { return ToTau(graph); }, [&]() -> const Triangulation& { return graph; }, out);
}

absl::Status AppendRecord(Format format, const LabelledBitrade& record, std::string& out) {
  const Bitrade& bitrade = record.bitrade;
  if (absl::Status fits = CheckFits({format}, bitrade); !fits.ok()) return fits;
  const auto count = [&](int coordinate) {
    return static_cast<int>(record.labels[coordinate].size());
  };
  const formats::Squares squares{.shape = {count(kRow), count(kColumn), count(kSymbol)},
                                 .halves = {bitrade.halves[0], bitrade.halves[1]},
                                 .labels = &record.labels};
  const auto make_tau = [&] { return ToTau(bitrade); };
  Dispatch(format, [&](auto append) { append(squares, out); }, make_tau, make_tau, out);
  return absl::OkStatus();
}

absl::Status AppendRecord(Format format, const Bitrade& bitrade, std::string& out) {
  const auto record = Complete({bitrade, {}, {}}, "cannot be written");
  return record.ok() ? AppendRecord(format, *record, out) : record.status();
}

absl::Status CheckWriteOptions(const WriteOptions& options) {
  if (!options.dual || HoldsGraphs(options.format)) return absl::OkStatus();
  return absl::InvalidArgumentError(
      "--dual needs a format of graphs: planar_code, ascii, edge_code, graph6 or sparse6");
}

void AppendRecord(const WriteOptions& options, const Triangulation& graph, std::string& out) {
  if (!options.dual) return AppendRecord(options.format, graph, out);
  AppendDual(options.format, formats::DualOf(graph), out);
}

absl::Status AppendRecord(const WriteOptions& options, const LabelledBitrade& record,
                          std::string& out) {
  if (!options.dual) return AppendRecord(options.format, record, out);
  if (absl::Status fits = CheckFits(options, record.bitrade); !fits.ok()) return fits;
  AppendDual(options.format, formats::DualOf(ToTau(record.bitrade)), out);
  return absl::OkStatus();
}

}  // namespace bitrade
