#include "common/formats/guessing/table_pairing.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/formats/guessing/permutation_lists.h"
#include "common/formats/guessing/table_reading.h"

namespace bitrade::formats {
namespace {

using Pair = std::array<WrittenTable, 2>;
using Reading = absl::StatusOr<LabelledBitrade>;

// Enough for two double-spaced squares of 128 rows.
constexpr size_t kMaxPieces = 256;

// Whether two tables have the same cells filled and the same symbols in their last rows, so that
// they were surely meant as a pair.
bool AreMates(const WrittenTable& a, const WrittenTable& b) {
  const auto same_columns = [](const Row& x, const Row& y) {
    return std::equal(x.cells.begin(), x.cells.end(), y.cells.begin(), y.cells.end(),
                      [](const Cell& p, const Cell& q) { return p.column == q.column; });
  };
  const auto symbols = [](const WrittenTable& table) {
    std::set<std::string> texts;
    for (const Cell& cell : table.rows.back().cells) texts.insert(cell.text);
    return texts;
  };
  return std::equal(a.rows.begin(), a.rows.end(), b.rows.begin(), b.rows.end(), same_columns) &&
         symbols(a) == symbols(b);
}

// Whether two tables could be a bitrade with a slip in typing: three quarters of the contents of
// each are in the other, and many come twice, as symbols do.
bool AreAlike(const WrittenTable& a, const WrittenTable& b) {
  const auto contents = [](const WrittenTable& table) {
    std::multiset<std::string> texts;
    for (const Row& row : table.rows) {
      for (const Cell& cell : row.cells) texts.insert(cell.text);
    }
    return texts;
  };
  const std::multiset<std::string> first = contents(a);
  const std::multiset<std::string> second = contents(b);
  std::vector<std::string> common;
  std::ranges::set_intersection(first, second, std::back_inserter(common));
  const auto repeats = [](const std::multiset<std::string>& texts) {
    const auto recurs = [&texts](const std::string& text) {
      return std::next(texts.lower_bound(text)) != texts.upper_bound(text);
    };
    return 5 * std::ranges::count_if(texts, recurs) >= 2 * std::ssize(texts);
  };
  return 4 * common.size() >= 3 * std::max(first.size(), second.size()) &&
         (repeats(first) || repeats(second));
}

// Requires tables that AreMates.
bool AreDisjoint(const WrittenTable& a, const WrittenTable& b) {
  const auto differ = [](const Row& x, const Row& y) {
    return std::equal(x.cells.begin(), x.cells.end(), y.cells.begin(),
                      [](const Cell& p, const Cell& q) { return p.text != q.text; });
  };
  return std::equal(a.rows.begin(), a.rows.end(), b.rows.begin(), differ);
}

std::optional<Pair> SplitSideBySide(const WrittenTable& table) {
  Pair pair = {table, table};
  int offset = 0;
  for (size_t i = 0; i < table.rows.size(); ++i) {
    const std::vector<Cell>& cells = table.rows[i].cells;
    if (cells.size() % 2 != 0 || cells.size() == 2) return std::nullopt;
    const auto middle = cells.begin() + std::ssize(cells) / 2;
    pair[0].rows[i].cells.assign(cells.begin(), middle);
    pair[1].rows[i].cells.assign(middle, cells.end());
    if (!cells.empty()) offset = middle->column - cells.front().column;
  }
  for (Row& row : pair[1].rows) {
    for (Cell& cell : row.cells) cell.column -= offset;
  }
  return pair;
}

std::optional<Pair> SplitStacked(const WrittenTable& table) {
  const std::vector<Row>& rows = table.rows;
  const auto height = std::ssize(rows) / 2;
  // An odd row out must be a rule of dots or dashes between the squares.
  if (height < 2 || (rows.size() % 2 != 0 && !rows[height].cells.empty())) return std::nullopt;
  Pair pair;
  pair[0].rows.assign(rows.begin(), rows.begin() + height);
  pair[1].rows.assign(rows.end() - height, rows.end());
  return pair;
}

// Cells that are not overlaid go to both squares, where they can only be labels.
std::optional<Pair> SplitOverlaid(const WrittenTable& table) {
  Pair pair = {table, table};
  bool overlaid = false;
  for (size_t i = 0; i < table.rows.size(); ++i) {
    for (size_t j = 0; j < table.rows[i].cells.size(); ++j) {
      auto symbols = SplitOverlay(table.rows[i].cells[j].text);
      if (!symbols) continue;
      overlaid = true;
      std::tie(pair[0].rows[i].cells[j].text, pair[1].rows[i].cells[j].text) = *std::move(symbols);
    }
  }
  return overlaid ? std::optional(std::move(pair)) : std::nullopt;
}

// Equal for the squares of a bitrade, since their columns hold the same symbols. It leaves out the
// first column, where their corners may differ.
size_t ColumnHash(const WrittenTable& table) {
  size_t hash = 0;
  for (const Row& row : table.rows) {
    for (const Cell& cell : row.cells) hash += std::hash<std::string>()(cell.text) * cell.column;
  }
  return hash;
}

class TablePairer {
 public:
  // `document` is null unless tables may be skipped.
  TablePairer(std::function<NextTable()> source, Input* document)
      : source_(std::move(source)), document_(document) {}

  Parsed Next() {
    while (ready_.empty()) {
      if (!Have(1)) {
        if (!source_status_.ok()) return source_status_;
        if (!any_taken_ && !first_skipped_.ok()) return first_skipped_;
        return std::nullopt;
      }
      ReadFirstPieces();
    }
    any_taken_ = true;
    Reading reading = std::move(ready_.front());
    ready_.pop_front();
    return reading;
  }

 private:
  struct Piece {
    WrittenTable table;
    size_t hash;
  };
  struct Attempt {
    Reading reading;
    size_t pieces;
    bool meant = false;  // As a bitrade, even if it is none.
  };

  // Uses up one piece or more.
  void ReadFirstPieces() {
    Attempt best{
        absl::InvalidArgumentError(
            LinePlace(pieces_[0].table.rows[0].line) +
            ": this square has no mate; a bitrade is two squares, with a blank line between"),
        1};
    bool mates = false;
    if (Have(2)) {
      best = {ReadSquares(pieces_[0].table, pieces_[1].table), 2};
      if (best.reading.ok() || absl::IsResourceExhausted(best.reading.status())) return Take(best);
      mates = AreMates(pieces_[0].table, pieces_[1].table) &&
              AreDisjoint(pieces_[0].table, pieces_[1].table);
    } else if (!source_status_.ok()) {
      best.reading = source_status_;
    }
    TryOneTable(mates, best);
    if (!best.reading.ok()) TryBrokenSquares(best);
    if (!best.reading.ok() &&
        TakeImageLists(pieces_.size() == 1 && !best.meant && document_ == nullptr))
      return;
    if (!best.reading.ok()) TryCycleLists(best);
    if (!best.reading.ok()) TryAfterTitle(best);
    if (best.reading.ok() || document_ == nullptr || best.meant || IsFaultyPair())
      return Take(best);
    first_skipped_.Update(absl::InvalidArgumentError(best.reading.status().message()));
    document_->Note(absl::StrCat(LinePlace(pieces_[0].table.rows[0].line),
                                 ": skipped a table that is no square of a bitrade"));
    pieces_.pop_front();
  }

  bool IsFaultyPair() {
    return Have(2) && AreAlike(pieces_[0].table, pieces_[1].table) &&
           !(Have(3) && ReadSquares(pieces_[1].table, pieces_[2].table).ok());
  }

  // Three lists that are no bitrade could be a square, unless there is no other table.
  bool TakeImageLists(bool is_alone) {
    // Blank lines or prompts may stand between the three.
    size_t count = 1;
    for (size_t rows = pieces_[0].table.rows.size(); rows < 3 && Have(count + 1); ++count) {
      rows += pieces_[count].table.rows.size();
    }
    std::vector<Reading> readings = ReadImageLists(Join(0, count));
    if (readings.empty() || (!readings.front().ok() && !is_alone)) return false;
    std::ranges::move(readings, std::back_inserter(ready_));
    pieces_.erase(pieces_.begin(), pieces_.begin() + static_cast<ptrdiff_t>(count));
    return true;
  }

  void TryCycleLists(Attempt& best) {
    if (!pieces_[0].table.lists_entries || !Have(3)) return;
    auto bitrade = ReadCycleLists({&pieces_[0].table, &pieces_[1].table, &pieces_[2].table});
    if (bitrade) best = {*std::move(bitrade), 3};
  }

  // Looks ahead. An error waits until the tables before it are used up.
  bool Have(size_t count) {
    while (pieces_.size() < count && source_) {
      NextTable next = source_();
      if (next.ok() && *next) {
        const size_t hash = ColumnHash(**next);
        pieces_.push_back({**std::move(next), hash});
      } else {
        source_status_ = next.status();
        source_ = nullptr;
      }
    }
    return pieces_.size() >= count;
  }

  void Take(Attempt& attempt) {
    for (size_t i = 0; i < attempt.pieces; ++i) pieces_.pop_front();
    ready_.push_back(std::move(attempt.reading));
  }

  void TryOneTable(bool has_mate, Attempt& best) const {
    for (const auto split : {SplitOverlaid, SplitSideBySide, SplitStacked}) {
      // A square that repeats symbols must not pass for two.
      if (has_mate && split != SplitOverlaid) return;
      const std::optional<Pair> pair = split(pieces_[0].table);
      if (!pair) continue;
      Reading reading = ReadSquares((*pair)[0], (*pair)[1]);
      const bool meant =
          split == SplitOverlaid ? best.pieces == 1 : AreMates((*pair)[0], (*pair)[1]);
      if (reading.ok() || meant) best = {std::move(reading), 1, split != SplitOverlaid};
      if (best.reading.ok()) return;
    }
  }

  // Tries the first few pieces, if they part into two runs of equal height.
  void TryBrokenSquares(Attempt& best) {
    std::array<size_t, 2> heights{};
    std::array<size_t, 2> hashes{};
    size_t items = 0;
    size_t middle = 0;
    for (size_t count = 1; count <= kMaxPieces && items <= kMaxTableItems && Have(count); ++count) {
      heights[1] += pieces_[count - 1].table.rows.size();
      hashes[1] += pieces_[count - 1].hash;
      items += pieces_[count - 1].table.items;
      for (; heights[0] < heights[1]; ++middle) {
        heights[0] += pieces_[middle].table.rows.size();
        heights[1] -= pieces_[middle].table.rows.size();
        hashes[0] += pieces_[middle].hash;
        hashes[1] -= pieces_[middle].hash;
      }
      if (count < 3 || heights[0] != heights[1] || hashes[0] != hashes[1]) continue;
      Reading reading = ReadSquares(Join(0, middle), Join(middle, count));
      // Its error is the better one if the first two pieces were not even of one height.
      if (reading.ok() || absl::IsInvalidArgument(best.reading.status())) {
        best = {std::move(reading), count};
      }
      return;
    }
  }

  // A title of single letters looks like a row, until the bitrade after it has no such symbols.
  void TryAfterTitle(Attempt& best) {
    if (pieces_[0].table.rows.size() != 1 || !Have(3)) return;
    Reading reading = ReadSquares(pieces_[1].table, pieces_[2].table);
    if (!reading.ok()) return;
    const std::vector<std::string>& symbols = reading->labels[kSymbol];
    for (const Cell& cell : pieces_[0].table.rows[0].cells) {
      if (std::find(symbols.begin(), symbols.end(), cell.text) != symbols.end()) return;
    }
    best = {std::move(reading), 3};
  }

  WrittenTable Join(size_t begin, size_t end) const {
    WrittenTable table = pieces_[begin].table;
    for (size_t i = begin + 1; i < end; ++i) {
      const std::vector<Row>& rows = pieces_[i].table.rows;
      table.rows.insert(table.rows.end(), rows.begin(), rows.end());
    }
    return table;
  }

  std::function<NextTable()> source_;  // Empty after its end.
  absl::Status source_status_;
  Input* document_;
  std::deque<Piece> pieces_;
  std::deque<Reading> ready_;
  bool any_taken_ = false;
  absl::Status first_skipped_;
};

}  // namespace

Parser PairTables(std::function<NextTable()> source) {
  return [pairer = std::make_shared<TablePairer>(std::move(source), nullptr)] {
    return pairer->Next();
  };
}

Parser PairTablesOfDocument(std::function<NextTable()> source, Input& input) {
  return [pairer = std::make_shared<TablePairer>(std::move(source), &input)] {
    return pairer->Next();
  };
}

}  // namespace bitrade::formats
