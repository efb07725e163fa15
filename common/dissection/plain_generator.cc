#include "common/dissection/plain_generator.h"

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/bitrade/bitrade.h"
#include "common/dissection/source_rule.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

using Matrix = std::vector<std::vector<mpq_class>>;

// With the rows, columns and symbols numbered together. The first row and the first column come
// last, since their coordinates are fixed at 0 and the rest are the unknowns.
Bitrade WithNumberedLines(const Tau& tau) {
  Bitrade bitrade = ToBitrade(tau);
  const Shape shape = tau.shape();
  const std::array<int, 3> base = {-1, shape.rows - 2, shape.rows + shape.columns - 2};
  for (std::vector<Entry>& half : bitrade.halves) {
    for (Entry& entry : half) {
      for (int c = 0; c < 3; ++c)
        entry[c] = c != kSymbol && entry[c] == 0 ? tau.size() + c : base[c] + entry[c];
    }
  }
  return bitrade;
}

// Row a gives each line's coordinate when entry a is the outer triangle. It comes from Gauss-Jordan
// elimination on one equation for each entry, which a spherical bitrade makes independent.
Matrix Coordinates(const std::vector<Entry>& half) {
  const int n = static_cast<int>(half.size());
  Matrix system(n, std::vector<mpq_class>(2 * half.size()));
  for (int e = 0; e < n; ++e) {
    for (const int line : half[e]) {
      if (line < n) system[e][line] = 1;
    }
    system[e][n + e] = 1;
  }
  for (int k = 0; k < n; ++k) {
    std::swap(system[k], *std::find_if(system.begin() + k, system.end(),
                                       [&](const auto& row) { return row[k] != 0; }));
    const mpq_class pivot = system[k][k];
    for (mpq_class& value : system[k]) value /= pivot;
    for (int i = 0; i < n; ++i) {
      if (i == k || system[i][k] == 0) continue;
      const mpq_class factor = system[i][k];
      for (int j = k; j < 2 * n; ++j) {
        if (system[k][j] != 0) system[i][j] -= factor * system[k][j];
      }
    }
  }
  Matrix coordinates(n, std::vector<mpq_class>(n + 2));
  for (int a = 0; a < n; ++a) {
    for (int line = 0; line < n; ++line) coordinates[a][line] = system[line][n + a];
  }
  return coordinates;
}

// One choice of outer triangle, in lowest integer terms.
struct Placement {
  std::array<int64_t, 3> Offsets(const Entry& entry) const {
    return {coordinate[outer[0]] - coordinate[entry[0]],
            coordinate[outer[1]] - coordinate[entry[1]],
            coordinate[outer[2]] - coordinate[entry[2]]};
  }
  int64_t Sum(const Entry& entry) const {
    return coordinate[entry[0]] + coordinate[entry[1]] + coordinate[entry[2]];
  }

  Entry outer;
  std::vector<int64_t> coordinate;  // By line. None is more than three times the side.
};

absl::StatusOr<Placement> Place(const Entry& outer, const std::vector<mpq_class>& coordinates) {
  mpz_class side = 1;
  for (const mpq_class& value : coordinates) side = lcm(side, value.get_den());
  if (side > kMaxDissectionSide) {
    return absl::InvalidArgumentError(absl::StrCat("it gives a dissection of side ", side.get_str(),
                                                   ", and the limit is ", kMaxDissectionSide));
  }
  Placement placement = {outer, {}};
  for (const mpq_class& value : coordinates)
    placement.coordinate.push_back(mpz_class(value * side).get_si());
  return placement;
}

// The entries of the outer triangle's half are the points at which pieces meet. Two of them at one
// point share the line that runs through it.
bool IsCredited(const Placement& placement, const std::vector<Entry>& points,
                const Dissection& dissection) {
  std::set<int> through;
  std::map<std::array<int64_t, 3>, Entry> entry_at;
  for (const Entry& entry : points) {
    const auto [first, is_new] = entry_at.emplace(placement.Offsets(entry), entry);
    for (int c = 0; c < 3; ++c) {
      if (!is_new && first->second[c] == entry[c]) through.insert(c);
    }
  }
  return through.empty() ||
         (through.size() == 1 && dissection::Leads(dissection, *through.begin()));
}

absl::StatusOr<std::vector<Dissection>> Dissect(const Tau& tau, bool only_credited) {
  if (tau.size() > kMaxDissectedSize) {
    return absl::InvalidArgumentError(absl::StrCat(
        "it has size ", tau.size(), ", and dissections are made up to size ", kMaxDissectedSize));
  }
  if (!IsSpherical(tau)) {
    return absl::InvalidArgumentError(absl::StrCat(
        "only a spherical bitrade gives dissections, and this one ",
        IsConnected(tau) ? absl::StrCat("has genus ", Genus(tau)) : "is not connected"));
  }
  const Bitrade bitrade = WithNumberedLines(tau);
  std::set<Dissection> found;
  for (int half = 0; half < 2; ++half) {
    const std::vector<Entry>& points = bitrade.halves[half];
    const Matrix coordinates = Coordinates(points);
    for (int a = 0; a < tau.size(); ++a) {
      ASSIGN_OR_RETURN(const Placement placement, Place(points[a], coordinates[a]));
      Dissection dissection = {placement.Sum(points[a]), {}};
      for (const Entry& entry : bitrade.halves[1 - half]) {
        const std::array<int64_t, 3> offsets = placement.Offsets(entry);
        dissection.pieces.push_back({offsets[0], offsets[1], placement.Sum(entry)});
      }
      if (std::ranges::count(dissection.pieces, 0, &Piece::side) > 0) continue;
      if (only_credited && !IsCredited(placement, points, dissection)) continue;
      found.insert(CanonicalForm(dissection));
    }
  }
  return std::vector(found.begin(), found.end());
}

}  // namespace

absl::StatusOr<std::vector<Dissection>> DissectionsOf(const Tau& tau) {
  return Dissect(tau, /*only_credited=*/false);
}

absl::StatusOr<std::vector<Dissection>> DissectionsCreditedTo(const Tau& tau) {
  return Dissect(tau, /*only_credited=*/true);
}

}  // namespace bitrade
