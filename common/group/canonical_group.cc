#include "common/group/canonical_group.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "common/group/sparse_matrix.h"

namespace bitrade::group {
namespace {

using Matrix = SparseMatrix<mpz_class>;

// Taking every pivot of ±1, however long its row, would leave a dense matrix.
constexpr size_t kLongestUnitRow = 16;
// A greater prime divides few entries, so it needs no elimination of its own.
constexpr int kGreatestOwnPrime = 40;

// The absolute value of one nonzero minor of full rank, which the group's order divides.
mpz_class MaximalMinor(const Matrix& relations, int columns) {
  SparseMatrix<mpq_class> matrix(columns);
  for (const Matrix::Row& row : relations.rows()) matrix.AddRow({row.begin(), row.end()});
  mpq_class minor = 1;
  while (const auto pivot = matrix.TakePivot([](const mpq_class&) { return true; })) {
    minor *= matrix.at(*pivot);
    for (const int row : matrix.RowsBeside(*pivot)) {
      const mpq_class ratio = matrix.at({row, pivot->column}) / matrix.at(*pivot);
      matrix.Combine(row, pivot->row,
                     [&](mpq_class& entry, const mpq_class& other) { entry -= ratio * other; });
    }
    matrix.ClearRow(pivot->row);
  }
  return abs(minor.get_num());
}

// Brings the relations of a finite group to diagonal form. Pivots of ±1 remove most generators
// while the entries stay small. The rest goes modulo a factor of a multiple of the group's order,
// since over the integers the entries would double in length at each step.
class Diagonalizer {
 public:
  // `generators` says which columns are generators; the others are unused.
  Diagonalizer(Matrix relations, std::vector<bool> generators)
      : matrix_(std::move(relations)), live_(std::move(generators)) {
    while (const auto pivot = matrix_.TakePivot([](const mpz_class& x) { return abs(x) == 1; })) {
      if (matrix_.rows()[pivot->row].size() <= kLongestUnitRow) Eliminate(*pivot);
    }
  }

  mpz_class OrderMultiple() const { return MaximalMinor(matrix_, static_cast<int>(live_.size())); }

  // Finds the part of the group whose order divides `modulus`, which is a power of `base`. Pivots
  // with the fewest factors of `base` go first. If it is prime, they then divide all that is left.
  void Finish(const mpz_class& base, const mpz_class& modulus) {
    modulus_ = modulus;
    for (mpz_class power = base; ReduceEveryRow(); power *= base) {
      const auto allowed = [&](const mpz_class& entry) {
        return mpz_divisible_p(entry.get_mpz_t(), power.get_mpz_t()) == 0;
      };
      while (const auto pivot = matrix_.TakePivot(allowed)) Eliminate(*pivot);
    }
    for (int column = 0; std::cmp_less(column, live_.size()); ++column) {
      if (live_[column]) Retire(column, modulus_);
    }
  }

  // The order of each cyclic factor, by the column of its generator.
  const std::map<int, mpz_class>& orders() const { return orders_; }

  // Extends a map of those generators, in that order, to every original generator.
  std::vector<mpz_class> Images(const std::vector<mpz_class>& given, const mpz_class& order) const {
    std::vector<mpz_class> images(live_.size());
    auto next = given.begin();
    for (const auto& [column, unused] : orders_) images[column] = *next++;
    for (auto step = substitutions_.rbegin(); step != substitutions_.rend(); ++step) {
      mpz_class& image = images[step->column];
      for (const auto& [other, multiple] : step->less) {
        if (images[other] != 0) image -= multiple * images[other];
      }
      image = Residue(image, order);
    }
    return images;
  }

 private:
  // The old generator of `column` is the new one, less these multiples of others.
  struct Substitution {
    int column;
    std::vector<std::pair<int, mpz_class>> less;
  };

  // Keeps the sign, so that a small entry stays small.
  void Reduce(mpz_class& entry) const {
    if (modulus_ != 0 && mpz_cmpabs(entry.get_mpz_t(), modulus_.get_mpz_t()) >= 0) {
      entry %= modulus_;
    }
  }

  void Scale(int row, const mpz_class& unit) {
    matrix_.Combine(row, row, [&](mpz_class& entry, const mpz_class&) { Reduce(entry *= unit); });
  }

  // Also offers each again. False if no entry is left.
  bool ReduceEveryRow() {
    bool any = false;
    for (int row = 0; std::cmp_less(row, matrix_.rows().size()); ++row) {
      if (matrix_.rows()[row].empty()) continue;
      Scale(row, 1);
      any = true;
    }
    return any;
  }

  // Multiplies the pivot's row by a unit, so that the pivot divides the modulus.
  void MakeDivisor(Pivot pivot) {
    const mpz_class entry = matrix_.at(pivot);
    const mpz_class divisor = gcd(entry, modulus_);
    if (abs(entry) == divisor) return;
    const mpz_class step = modulus_ / divisor;
    mpz_class unit = entry / divisor;
    mpz_invert(unit.get_mpz_t(), unit.get_mpz_t(), step.get_mpz_t());
    while (gcd(unit, modulus_) != 1) unit += step;
    Scale(pivot.row, unit);
    // The product is the divisor, or the divisor less the modulus.
    matrix_.Combine(pivot.row, pivot.row, [&](mpz_class& other, const mpz_class&) {
      if (other == divisor - modulus_) other = divisor;
    });
  }

  // Leaves only remainders in the pivot's column. Returns one, if any is not zero.
  std::optional<Pivot> ReduceColumn(Pivot pivot) {
    for (const int row : matrix_.RowsBeside(pivot)) {
      const mpz_class quotient = matrix_.at({row, pivot.column}) / matrix_.at(pivot);
      if (quotient != 0) {
        matrix_.Combine(row, pivot.row, [&](mpz_class& entry, const mpz_class& other) {
          Reduce(entry -= quotient * other);
        });
      }
      if (matrix_.rows()[row].contains(pivot.column)) return Pivot{row, pivot.column};
    }
    return std::nullopt;
  }

  // The same for its row. Requires that it is alone in its column, so that no other row changes.
  std::optional<Pivot> ReduceRow(Pivot pivot) {
    const mpz_class divisor = matrix_.at(pivot);
    Substitution& step = substitutions_.emplace_back(Substitution{pivot.column, {}});
    for (const auto& [column, entry] : matrix_.rows()[pivot.row]) {
      if (column != pivot.column) step.less.emplace_back(column, entry / divisor);
    }
    const mpz_class* const kept = &matrix_.at(pivot);
    matrix_.Combine(pivot.row, pivot.row, [&](mpz_class& entry, const mpz_class&) {
      if (&entry != kept) entry %= divisor;
    });
    for (const auto& [column, entry] : matrix_.rows()[pivot.row]) {
      if (column != pivot.column) return Pivot{pivot.row, column};
    }
    return std::nullopt;
  }

  // Each round moves to a smaller pivot, as in Euclid's algorithm.
  void Eliminate(Pivot pivot) {
    for (std::optional<Pivot> next = pivot; next;) {
      pivot = *next;
      MakeDivisor(pivot);
      next = ReduceColumn(pivot);
      if (!next) next = ReduceRow(pivot);
      if (next) matrix_.Offer(pivot.row);
    }
    Retire(pivot.column, abs(matrix_.at(pivot)));
    matrix_.ClearRow(pivot.row);
  }

  void Retire(int column, const mpz_class& order) {
    live_[column] = false;
    if (order > 1) orders_[column] = order;
  }

  Matrix matrix_;
  std::vector<bool> live_;  // By column: whether its generator has yet to be given an order.
  mpz_class modulus_ = 0;   // 0 until it is known.
  std::map<int, mpz_class> orders_;
  std::vector<Substitution> substitutions_;
};

// Its invariant factors. Their images, if wanted, are all in image[0], by column.
AbelianGroup<mpz_class> FindPart(Diagonalizer diagonal, const mpz_class& base,
                                 const mpz_class& modulus, bool with_images) {
  diagonal.Finish(base, modulus);
  AbelianGroup<mpz_class> part;
  for (const auto& [column, order] : diagonal.orders()) {
    part.push_back({order});
    if (!with_images) continue;
    // Only these few generators are carried through the change to invariant factors.
    part.back().image[0].resize(diagonal.orders().size());
    part.back().image[0][part.size() - 1] = 1;
  }
  std::ranges::sort(part, {}, &CyclicFactor<mpz_class>::order);
  ToInvariantFactors(part);
  if (!with_images) return part;
  for (auto& [order, image] : part) image[0] = diagonal.Images(image[0], order);
  return part;
}

// Joins two groups of coprime orders, as FindPart gives them, pairing their greatest factors.
void Join(AbelianGroup<mpz_class> part, AbelianGroup<mpz_class>& whole) {
  if (part.size() > whole.size()) std::swap(part, whole);
  auto joined = whole.end() - std::ssize(part);
  for (const auto& [order, image] : part) {
    const mpz_class product = joined->order * order;
    for (size_t i = 0; i < image[0].size(); ++i) {
      mpz_class& sum = joined->image[0][i];
      sum = (sum * order + image[0][i] * joined->order) % product;
    }
    (joined++)->order = product;
  }
}

AbelianGroup<mpz_class> Compute(const Bitrade& bitrade, bool with_images) {
  const std::array<std::vector<int>, 3> labels = LineLabels(bitrade);
  std::array<int, 4> first_column{};
  for (int colour = 0; colour < 3; ++colour) {
    first_column[colour + 1] = first_column[colour] + static_cast<int>(labels[colour].size());
  }
  // Sending the first row and the first column to 0 removes the factor Z².
  std::vector<bool> generators(first_column[3], true);
  generators[first_column[kRow]] = generators[first_column[kColumn]] = false;

  Matrix relations(first_column[3]);
  for (const Entry& entry : bitrade.halves[0]) {
    Matrix::Row relation;
    for (int colour = 0; colour < 3; ++colour) {
      const auto line = std::ranges::lower_bound(labels[colour], entry[colour]);
      const int column = first_column[colour] + static_cast<int>(line - labels[colour].begin());
      if (generators[column]) relation[column] = 1;
    }
    relations.AddRow(std::move(relation));
  }

  const Diagonalizer diagonal(std::move(relations), std::move(generators));
  AbelianGroup<mpz_class> group;
  mpz_class rest = diagonal.OrderMultiple();
  for (int prime = 2; prime <= kGreatestOwnPrime; ++prime) {
    mpz_class power = 1;
    for (; rest % prime == 0; rest /= prime) power *= prime;
    if (power > 1) Join(FindPart(diagonal, prime, power, with_images), group);
  }
  if (rest > 1) Join(FindPart(diagonal, rest, rest, with_images), group);
  if (!with_images) return group;
  for (auto& [order, image] : group) {
    const std::vector<mpz_class> images = std::move(image[0]);
    for (int colour = 0; colour < 3; ++colour) {
      image[colour].assign(images.begin() + first_column[colour],
                           images.begin() + first_column[colour + 1]);
    }
  }
  return group;
}

}  // namespace

std::array<std::vector<int>, 3> LineLabels(const Bitrade& bitrade) {
  std::array<std::vector<int>, 3> labels;
  for (int colour = 0; colour < 3; ++colour) {
    std::set<int> used;
    for (const Entry& entry : bitrade.halves[0]) used.insert(entry[colour]);
    labels[colour].assign(used.begin(), used.end());
  }
  return labels;
}

AbelianGroup<mpz_class> CanonicalGroup(const Bitrade& bitrade) { return Compute(bitrade, false); }

AbelianGroup<mpz_class> CanonicalGroupWithImages(const Bitrade& bitrade) {
  return Compute(bitrade, true);
}

}  // namespace bitrade::group
