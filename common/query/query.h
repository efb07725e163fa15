// What a user asks of every bitrade: which ones match, and what to count them by. A plain value,
// stored with a run and sent to its workers. It holds names, never code or commands. question.h
// checks it and answers it. The functions are thread-safe.

#ifndef COMMON_QUERY_QUERY_H_
#define COMMON_QUERY_QUERY_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common/bitrade/shape.h"

namespace bitrade {

// A class matches if it meets every condition, and a species if one of its classes does.
struct Query {
  // Whether it asks nothing, so that a search only counts.
  bool empty() const { return *this == Query{}; }
  // Whether it has a condition. Without one everything matches, and matches are not counted apart.
  bool selects() const {
    return shape || min_automorphisms != 0 || four_connected || !name.empty() || !where.empty();
  }

  // The conditions that have flags of their own. Each is short for a part of `where`.
  std::optional<Shape> shape;
  int min_automorphisms = 0;
  bool four_connected = false;
  // A filter compiled into the binary, or "" for none, and the version that its author gave it.
  std::string name;
  int version = 0;

  std::string where{};                  // An expression in properties, or "" for none.
  std::vector<std::string> count_by{};  // The properties whose values name a histogram's rows.
  bool only_matches = false;            // The search may prune, and so gives no totals.
  bool dissections = false;             // It is asked of the triangle dissections of each bitrade.

  // What its answer depends on, by property name. Question::Compile fills these in.
  std::map<std::string, int> property_versions{};        // For those compiled into the binary.
  std::map<std::string, std::string> program_digests{};  // For users' programs.

  friend bool operator==(const Query&, const Query&) = default;
};

// As it would be typed, as in "--shape 3,3,4 --count-by group"; or "no filter". Every message and
// view describes a query by this.
std::string ToString(const Query& query);

}  // namespace bitrade

#endif  // COMMON_QUERY_QUERY_H_
