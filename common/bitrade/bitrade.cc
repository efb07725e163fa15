#include "common/bitrade/bitrade.h"

#include <map>
#include <set>
#include <utility>

namespace bitrade {
namespace {

using Kind = Violation::Kind;

// Finds an entry of one half from two of its coordinates.
class PairIndex {
 public:
  PairIndex(const std::vector<Entry>& entries, int ignored) : ignored_(ignored) {
    for (int i = 0; std::cmp_less(i, entries.size()); ++i) first_.try_emplace(Key(entries[i]), i);
  }

  // The position of the first entry that is `entry` but for the ignored coordinate, or -1.
  int Find(const Entry& entry) const {
    const auto found = first_.find(Key(entry));
    return found == first_.end() ? -1 : found->second;
  }

 private:
  std::pair<int, int> Key(const Entry& entry) const {
    return {entry[NextDirection(ignored_)], entry[PreviousDirection(ignored_)]};
  }

  int ignored_;
  std::map<std::pair<int, int>, int> first_;
};

// By the coordinate that is ignored.
std::array<PairIndex, 3> IndexPairs(const std::vector<Entry>& entries) {
  return {PairIndex(entries, kRow), PairIndex(entries, kColumn), PairIndex(entries, kSymbol)};
}

}  // namespace

std::optional<Violation> FindViolation(const Bitrade& bitrade) {
  const auto& halves = bitrade.halves;
  if (halves[0].empty() && halves[1].empty()) return Violation{Kind::kEmpty};
  const std::array index = {IndexPairs(halves[0]), IndexPairs(halves[1])};

  for (const int coordinate : {kSymbol, kColumn, kRow}) {
    for (const int half : {0, 1}) {
      for (int i = 0; std::cmp_less(i, halves[half].size()); ++i) {
        const Entry& entry = halves[half][i];
        if (const int first = index[half][coordinate].Find(entry); first != i) {
          return Violation{Kind::kNotLatin, half, entry, coordinate, halves[half][first]};
        }
      }
    }
  }
  for (const Entry& entry : halves[0]) {
    const int same_cell = index[1][kSymbol].Find(entry);
    if (same_cell >= 0 && halves[1][same_cell] == entry) {
      return Violation{Kind::kNotDisjoint, 0, entry};
    }
  }
  for (const int coordinate : {kSymbol, kColumn, kRow}) {
    for (const int half : {0, 1}) {
      for (const Entry& entry : halves[half]) {
        if (index[1 - half][coordinate].Find(entry) < 0) {
          return Violation{Kind::kUnmatched, half, entry, coordinate};
        }
      }
    }
  }
  return std::nullopt;
}

Shape ShapeOf(const Bitrade& bitrade) {
  const auto count = [&](int coordinate) {
    std::set<int> labels;
    for (const Entry& entry : bitrade.halves[0]) labels.insert(entry[coordinate]);
    return static_cast<int>(labels.size());
  };
  return {count(kRow), count(kColumn), count(kSymbol)};
}

Tau ToTau(const Bitrade& bitrade) {
  // β_r takes an entry of the second half to the entry of the first that differs only in
  // coordinate r, and τ_j is β_k⁻¹ β_l.
  const std::array<PairIndex, 3> beta = IndexPairs(bitrade.halves[0]);
  PermutationTriple permutations;
  for (int j = 0; j < 3; ++j) {
    permutations[j].resize(bitrade.size());
    for (const Entry& entry : bitrade.halves[1]) {
      permutations[j][beta[NextDirection(j)].Find(entry)] = beta[PreviousDirection(j)].Find(entry);
    }
  }
  return Tau(permutations);
}

Bitrade ToBitrade(const Tau& tau) {
  Bitrade bitrade;
  for (std::vector<Entry>& half : bitrade.halves) half.reserve(tau.size());
  for (int x = 0; x < tau.size(); ++x) {
    const int row = tau.Cycle(kRow, x);
    const int column = tau.Cycle(kColumn, x);
    bitrade.halves[0].push_back({row, column, tau.Cycle(kSymbol, x)});
    bitrade.halves[1].push_back({row, column, tau.Cycle(kSymbol, tau.Image(kColumn, x))});
  }
  return bitrade;
}

std::vector<UnseparatedLine> UnseparatedLines(const Bitrade& bitrade) {
  const Tau tau = ToTau(bitrade);
  std::vector<UnseparatedLine> lines;
  for (const int coordinate : {kRow, kColumn, kSymbol}) {
    std::map<int, int> cycles_in_line;
    for (const std::vector<int>& cycle : Cycles(tau, coordinate)) {
      ++cycles_in_line[bitrade.halves[0][cycle.front()][coordinate]];
    }
    for (const auto& [label, cycles] : cycles_in_line) {
      if (cycles > 1) lines.push_back({coordinate, label, cycles});
    }
  }
  return lines;
}

}  // namespace bitrade
