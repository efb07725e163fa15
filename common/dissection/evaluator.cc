#include "common/dissection/evaluator.h"

#include <algorithm>
#include <utility>

#include "common/dissection/line.h"

namespace bitrade {
namespace {

constexpr DissectionDetail kWhole = DissectionDetail::kPieces;

// A function that reads the whole dissection is asked every time, so it needs nothing of a memo.
DissectionDetail MemoDetail(const DissectionQuestion& question) {
  const auto needed = [](DissectionDetail detail) {
    return detail == kWhole ? DissectionDetail::kKind : detail;
  };
  return std::max(needed(question.matches_detail), needed(question.values_detail));
}

// A power of 2, with room for the outlines that are common. The longest side grows by about a third
// with each piece.
size_t MemoCount(DissectionDetail detail, int size) {
  if (detail == DissectionDetail::kKind) return 1 << 8;
  return size_t{1} << std::min(17, 2 * size / 5 + (detail == DissectionDetail::kSide ? 5 : 7));
}

}  // namespace

DissectionEvaluator::DissectionEvaluator(DissectionQuestion question,
                                         InstructionSet instruction_set)
    : question_(std::move(question)),
      memo_detail_(MemoDetail(question_)),
      generator_(instruction_set) {}

void DissectionEvaluator::Solve(const Triangulation& graph, const SpeciesSummary& summary) {
  generator_.Solve(graph, summary);
  const size_t count = MemoCount(memo_detail_, graph.size);
  if (count <= memos_.size()) return;
  for (const Memo& memo : memos_) memo.Flush();
  memos_.assign(count, {});
}

[[gnu::always_inline]] inline DissectionEvaluator::Memo& DissectionEvaluator::MemoOf(
    Choice choice) {
  const Outline outline = generator_.OutlineOf(choice, memo_detail_);
  // The sides of one kind lie together, and the kinds of the last few sizes lie far apart.
  const size_t slot = outline.side + (memos_.size() / 16 + 1) * outline.kind +
                      size_t{40'503} * outline.largest_piece +
                      size_t{104'729} * outline.smallest_piece;
  Memo& memo = memos_[slot & (memos_.size() - 1)];
  if (memo.outline != outline) [[unlikely]]
    Renew(memo, choice);
  return memo;
}

void DissectionEvaluator::Renew(Memo& memo, Choice choice) {
  memo.Flush();
  memo = {.outline = generator_.OutlineOf(choice, memo_detail_),
          .matches = !question_.matches || question_.matches_detail == kWhole ||
                     question_.matches(generator_.Build(choice))};
}

inline bool DissectionEvaluator::IsMatch(Choice choice) {
  return question_.matches_detail != kWhole || question_.matches(generator_.Build(choice));
}

RowCounts& DissectionEvaluator::RowOf(Choice choice) {
  const ClassifiedDissection& built = generator_.Build(choice);
  const auto [row, is_new] =
      histogram_.try_emplace({built.dissection.size(), question_.values(built)});
  if (is_new) {
    row->second.witness = DissectionLine(CanonicalForm(built.dissection));
    histogram_bytes_ += ReportBytes(row->first, row->second);
  }
  return row->second;
}

bool DissectionEvaluator::Count(const Triangulation& graph, const SpeciesSummary& summary) {
  Solve(graph, summary);
  const DissectionCounts found = generator_.counts();
  DissectionCounts& total = counts_[graph.size];
  total.all += found.all;
  total.separated += found.separated;
  total.perfect += found.perfect;
  if (!question_.matches && !question_.values) return found.all > 0;

  uint64_t matching = 0;
  generator_.ForEach([&](Choice choice) {
    Memo& memo = MemoOf(choice);
    if (!memo.matches || !IsMatch(choice)) return;
    ++matching;
    if (memo.row != nullptr) {
      ++memo.pending;
    } else if (question_.values) {
      RowCounts& row = RowOf(choice);
      ++row.dissections;
      if (question_.values_detail != kWhole) memo.row = &row;
    }
  });
  if (question_.matches) total.matching += matching;
  return matching > 0;
}

std::vector<Dissection> DissectionEvaluator::Matches(const Triangulation& graph,
                                                     const SpeciesSummary& summary) {
  Solve(graph, summary);
  std::vector<Dissection> matches;
  generator_.ForEach([&](Choice choice) {
    if (MemoOf(choice).matches && IsMatch(choice))
      matches.push_back(CanonicalForm(generator_.Build(choice).dissection));
  });
  // The order must not depend on which class the engine shows.
  std::ranges::sort(matches);
  return matches;
}

void DissectionEvaluator::Finish(Result& result) && {
  for (const Memo& memo : memos_) memo.Flush();
  result.dissections.clear();
  for (int size = kMinSize; size <= kMaxSize; ++size) {
    if (counts_[size].all > 0) result.dissections[size] = counts_[size];
  }
  result.histogram = std::move(histogram_);
}

}  // namespace bitrade
