// τ1, τ2 and τ3 in cycle notation, as GAP statements. The reader takes any text in which three
// permutations follow one another, or two, which decide the third.

#include <algorithm>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "common/formats/codecs/codecs.h"
#include "common/formats/text/characters.h"
#include "common/formats/text/latex_text.h"
#include "common/util/status_macros.h"

namespace bitrade::formats {
namespace {

void AppendPermutation(const Tau& tau, int direction, std::string& out) {
  std::vector<char> written(tau.CycleCount(direction));
  for (int start = 0; start < tau.size(); ++start) {
    if (std::exchange(written[tau.Cycle(direction, start)], 1) != 0) continue;
    out += '(';
    int point = start;
    do {
      AppendNumber(point + 1, out);
      out += ',';
      point = tau.Image(direction, point);
    } while (point != start);
    out.back() = ')';
  }
}

// A number, or a letter with or without one. Words in brackets are prose.
bool IsPoint(absl::string_view word) {
  if (absl::ascii_isalpha(word.front())) word.remove_prefix(1);
  return word.size() < 20 && std::all_of(word.begin(), word.end(), absl::ascii_isdigit);
}

struct Cycle {
  std::vector<std::string> points;
  int64_t line = 0;
  std::string before;  // What stands between it and the last cycle, on its line, without spaces.
  bool on_new_line = false;
  bool after_text = false;  // Also on earlier lines.
};

struct WrittenPermutation {
  std::vector<Cycle> cycles;
  int name = -1;  // The 2 of "tau2 :=".
};

int NumberInName(absl::string_view before) {
  if (!absl::EndsWith(before, "=") && !absl::EndsWith(before, ":")) return -1;
  before = before.substr(0, before.find_last_not_of("=:&}]$") + 1);
  for (int digit = 1; digit <= 3; ++digit) {
    const char* subscript = std::array{"", "₁", "₂", "₃"}[digit];
    if (absl::EndsWith(before, subscript) || absl::EndsWith(before, absl::StrCat(digit))) {
      return digit;
    }
  }
  return -1;
}

class CyclesReader {
 public:
  explicit CyclesReader(Input& input) : input_(input) {}

  Parsed Next() {
    if (!started_) RETURN_IF_ERROR(Advance());
    started_ = true;
    std::vector<WrittenPermutation> written;
    while (written.size() < 3) {
      if (!waiting_) {
        ASSIGN_OR_RETURN(waiting_, NextPermutation());
      }
      if (!waiting_ || (written.size() == 2 && HaveOneName(written.front(), *waiting_))) break;
      written.push_back(*std::exchange(waiting_, std::nullopt));
    }
    if (written.empty()) return std::nullopt;
    const std::string place = LinePlace(written.front().cycles.front().line);
    if (written.size() == 1) return SyntaxError(place, "a bitrade needs three permutations, not 1");
    if (written.size() == 2 && !std::exchange(noted_, true)) {
      input_.Note(place + ": two permutations are given, so the third is the one that meets (T1)");
    }
    return Build(InOrder(std::move(written)), place);
  }

 private:
  static bool HaveOneName(const WrittenPermutation& a, const WrittenPermutation& b) {
    const std::string& before = a.cycles.front().before;
    return a.name > 0 ? a.name == b.name
                      : before.ends_with('=') && before == b.cycles.front().before;
  }

  // Names decide the order, if they are among 1, 2 and 3. A missing permutation has no cycles.
  static std::array<WrittenPermutation, 3> InOrder(std::vector<WrittenPermutation> written) {
    absl::flat_hash_set<int> names;
    for (const WrittenPermutation& permutation : written) names.insert(permutation.name);
    const bool by_name = names.size() == written.size() && !names.contains(-1);
    std::array<WrittenPermutation, 3> ordered;
    for (int i = 0; i < std::ssize(written); ++i) {
      ordered[by_name ? written[i].name - 1 : i] = std::move(written[i]);
    }
    return ordered;
  }

  static Parsed Build(const std::array<WrittenPermutation, 3>& written, const std::string& place) {
    std::vector<std::string> points;
    for (const WrittenPermutation& permutation : written) {
      for (const Cycle& cycle : permutation.cycles) {
        points.insert(points.end(), cycle.points.begin(), cycle.points.end());
      }
    }
    const auto in_order = [](const std::string& a, const std::string& b) {
      return a.size() != b.size() ? a.size() < b.size() : a < b;
    };
    std::sort(points.begin(), points.end(), in_order);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    const auto number = [&](const std::string& point) {
      return static_cast<int>(std::lower_bound(points.begin(), points.end(), point, in_order) -
                              points.begin());
    };
    PermutationTriple permutations;
    for (int direction = 0; direction < 3; ++direction) {
      Permutation& images = permutations[direction];
      images.resize(points.size());
      std::iota(images.begin(), images.end(), 0);
      for (const Cycle& cycle : written[direction].cycles) {
        for (size_t i = 0; i < cycle.points.size(); ++i) {
          images[number(cycle.points[i])] = number(cycle.points[(i + 1) % cycle.points.size()]);
        }
      }
    }
    for (int direction = 0; direction < 3; ++direction) {
      if (!written[direction].cycles.empty()) continue;
      const Permutation& next = permutations[NextDirection(direction)];
      const Permutation& last = permutations[PreviousDirection(direction)];
      for (int x = 0; x < std::ssize(points); ++x) permutations[direction][last[next[x]]] = x;
    }
    return FromPermutations(permutations, points, place);
  }

  // Each permutation of a bitrade has two cycles or more, so one alone amid prose is a tuple.
  absl::StatusOr<std::optional<WrittenPermutation>> NextPermutation() {
    while (cycle_) {
      ASSIGN_OR_RETURN(WrittenPermutation permutation, TakePermutation());
      const Cycle& first = permutation.cycles.front();
      const bool is_named = permutation.name > 0 || first.before.ends_with(":=");
      if (permutation.cycles.size() > 1 || !first.after_text || is_named) return permutation;
    }
    return std::nullopt;
  }

  // A permutation ends at any other text, or where a line starts with a point that it has moved.
  absl::StatusOr<WrittenPermutation> TakePermutation() {
    WrittenPermutation permutation{{}, NumberInName(cycle_->before)};
    absl::flat_hash_set<std::string> moved;
    do {
      for (const std::string& point : cycle_->points) {
        if (moved.insert(point).second || (permutation.cycles.empty() && cycle_->after_text))
          continue;
        return SyntaxError(LinePlace(cycle_->line),
                           absl::StrCat("the point ", point, " appears twice in one permutation"));
      }
      if (moved.size() > kMaxCells) return TooManyCells(LinePlace(cycle_->line));
      permutation.cycles.push_back(*std::move(cycle_));
      RETURN_IF_ERROR(Advance());
    } while (cycle_ && !cycle_->after_text && !cycle_->points.empty() &&
             !(cycle_->on_new_line && moved.contains(cycle_->points.front())));
    return permutation;
  }

  // Sets cycle_ to the next cycle, or to nothing at the end.
  absl::Status Advance() {
    cycle_.reset();
    Cycle cycle;
    while (true) {
      if (at_ == line_.size()) {
        if (!NextLine()) return absl::OkStatus();
        cycle.before.clear();
        cycle.on_new_line = true;
        continue;
      }
      const char c = line_[at_++];
      cycle.line = input_.line_number();
      if (c == '(') {
        ASSIGN_OR_RETURN(const bool closed, TakePoints(cycle));
        // "(2009)" in a title is no cycle, nor is the "()" of a call.
        const bool in_permutation = !cycle.after_text || absl::EndsWith(cycle.before, "=");
        const bool is_product = at_ < line_.size() && line_[at_] == '(';
        // Nor is the "(a b)" of "(a b)^-1", which is a product.
        const bool is_inverted = at_ < line_.size() && line_[at_] == '^' && cycle.after_text;
        if (closed && !is_inverted && (in_permutation || is_product || cycle.points.size() > 1))
          break;
        cycle.points.clear();
      }
      // GAP multiplies cycles with *.
      if (absl::ascii_isblank(c) || c == '\\' || c == '*') continue;
      cycle.before += c;
      cycle.after_text = true;
    }
    cycle_ = std::move(cycle);
    return absl::OkStatus();
  }

  // Reads up to a closing bracket, over several lines if need be. False if this is not a cycle.
  absl::StatusOr<bool> TakePoints(Cycle& cycle) {
    const bool in_prose = cycle.after_text && !absl::EndsWith(cycle.before, "=");
    while (true) {
      const size_t end = std::min(line_.find_first_of("()", at_), line_.size());
      const absl::string_view list = absl::string_view(line_).substr(at_, end - at_);
      for (const absl::string_view word :
           absl::StrSplit(list, absl::ByAnyChar(" \t,"), absl::SkipEmpty())) {
        if (!IsPoint(word)) {
          if (cycle.points.empty() || !ParseNumber(cycle.points.front())) return false;
          if (in_prose) return false;
          return SyntaxError(LinePlace(input_.line_number()), Excerpt(word) + " is not a point");
        }
        if (cycle.points.size() == kMaxCells) return TooManyCells(LinePlace(cycle.line));
        cycle.points.emplace_back(word);
      }
      if (end < line_.size() && line_[end] == ')') {
        at_ = end + 1;
        return true;
      }
      if (end < line_.size() && cycle.points.empty()) return false;
      if (end < line_.size() || !NextLine()) {
        if (in_prose) return false;
        return SyntaxError(LinePlace(cycle.line), "a cycle has no closing bracket");
      }
    }
  }

  bool NextLine() {
    at_ = 0;
    if (!NextDataLine(input_, line_)) return false;
    // GAP breaks a line anywhere, even in a number, with one backslash.
    for (std::string more; absl::EndsWith(line_, "\\") && !absl::EndsWith(line_, "\\\\") &&
                           line_.size() < Input::kMaxLineBytes && NextDataLine(input_, more);) {
      line_.pop_back();
      line_ += more;
    }
    Normalize(line_);
    RemoveLatexSpacing(line_);
    return true;
  }

  Input& input_;
  std::string line_;
  size_t at_ = 0;
  bool started_ = false;
  bool noted_ = false;
  std::optional<Cycle> cycle_;
  std::optional<WrittenPermutation> waiting_;  // The first of the next record.
};

}  // namespace

std::string CycleNotation(const Tau& tau, int direction) {
  std::string text;
  AppendPermutation(tau, direction, text);
  return text;
}

void AppendCycles(const Tau& tau, std::string& out) {
  for (int direction = 0; direction < 3; ++direction) {
    out += std::array{"tau1 := ", "tau2 := ", "tau3 := "}[direction];
    AppendPermutation(tau, direction, out);
    out += ";\n";
  }
  out += "Add(bitrades, [tau1, tau2, tau3]);\n";
}

Parser CyclesParser(Input& input) {
  return [reader = std::make_shared<CyclesReader>(input)] { return reader->Next(); };
}

}  // namespace bitrade::formats
