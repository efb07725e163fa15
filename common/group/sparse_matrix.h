// A sparse matrix of GMP numbers under row operations, which offers the pivots that keep it sparse.
// Not thread-safe.

#ifndef COMMON_GROUP_SPARSE_MATRIX_H_
#define COMMON_GROUP_SPARSE_MATRIX_H_

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <set>
#include <utility>
#include <vector>

namespace bitrade::group {

struct Pivot {
  int row = 0;
  int column = 0;
};

template <typename Number>
class SparseMatrix {
 public:
  using Row = std::map<int, Number>;  // By column. Holds no zero.

  explicit SparseMatrix(int columns) : rows_in_(columns) {}

  const std::vector<Row>& rows() const { return rows_; }
  const Number& at(Pivot pivot) const { return rows_[pivot.row].at(pivot.column); }

  // The other rows that have an entry in the pivot's column.
  std::vector<int> RowsBeside(Pivot pivot) const {
    std::vector<int> rows(rows_in_[pivot.column].begin(), rows_in_[pivot.column].end());
    std::erase(rows, pivot.row);
    return rows;
  }

  void AddRow(Row row) {
    const auto index = static_cast<int>(rows_.size());
    for (const auto& [column, entry] : row) rows_in_[column].insert(index);
    rows_.push_back(std::move(row));
    changed_.insert(index);
  }

  void ClearRow(int row) {
    for (const auto& [column, entry] : rows_[row]) rows_in_[column].erase(row);
    rows_[row].clear();
  }

  // Calls change(entry, source's entry) on row `target`, in each column that row `source` uses.
  template <typename Change>
  void Combine(int target, int source, Change change) {
    Row& row = rows_[target];
    for (auto next = rows_[source].begin(); next != rows_[source].end();) {
      const auto& [column, other] = *next++;
      const auto [entry, added] = row.try_emplace(column);
      if (added) rows_in_[column].insert(target);
      change(entry->second, other);
      if (entry->second == 0) {
        rows_in_[column].erase(target);
        row.erase(entry);
      }
    }
    changed_.insert(target);
  }

  // Of the entries that `allowed` accepts, one whose elimination touches few others (Markowitz's
  // rule). Its row is offered again only after it has changed, or after Offer.
  std::optional<Pivot> TakePivot(const std::function<bool(const Number&)>& allowed) {
    for (const int row : std::exchange(changed_, {})) {
      if (const auto best = BestIn(row, allowed)) bids_.emplace(best->first, row);
    }
    while (!bids_.empty()) {
      const auto [promised, row] = bids_.top();
      bids_.pop();
      const auto best = BestIn(row, allowed);
      if (!best) continue;
      if (best->first <= promised) return Pivot{row, best->second};
      bids_.emplace(best->first, row);
    }
    return std::nullopt;
  }

  void Offer(int row) { changed_.insert(row); }

 private:
  using Bid = std::pair<int64_t, int>;  // A cost, and a row or a column.

  std::optional<Bid> BestIn(int row, const std::function<bool(const Number&)>& allowed) const {
    std::optional<Bid> best;
    for (const auto& [column, entry] : rows_[row]) {
      const int64_t cost = (std::ssize(rows_[row]) - 1) * (std::ssize(rows_in_[column]) - 1);
      if ((!best || cost < best->first) && allowed(entry)) best = {cost, column};
    }
    return best;
  }

  std::vector<Row> rows_;
  std::vector<std::set<int>> rows_in_;  // By column.
  std::set<int> changed_;
  std::priority_queue<Bid, std::vector<Bid>, std::greater<>> bids_;
};

}  // namespace bitrade::group

#endif  // COMMON_GROUP_SPARSE_MATRIX_H_
