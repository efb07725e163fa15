#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::string Degrees(const Subject& subject) {
  std::vector<int> degrees;
  if (subject.searchable()) {
    const DegreeCounts& counts = subject.traits(kDegreesFact).degrees;
    for (int half = 0; half < std::ssize(counts); ++half) {
      degrees.insert(degrees.end(), counts[half], 2 * half);
    }
  } else {
    for (int colour = 0; colour < 3; ++colour) {
      for (const int length : subject.LineLengths(colour)) degrees.push_back(2 * length);
    }
    std::ranges::sort(degrees);
  }
  return absl::StrJoin(degrees, ",");
}

absl::Status CheckDegrees(std::string_view text) {
  int least = 4;
  const std::vector<std::string> words = absl::StrSplit(std::string(text), ',');
  for (const std::string& word : words) {
    int degree = 0;
    if (!absl::SimpleAtoi(word, &degree) || std::to_string(degree) != word || degree < least ||
        degree % 2 != 0) {
      return absl::InvalidArgumentError(
          "degrees are even numbers from 4, in increasing order, as in 4,4,4,4,4,4,6,6");
    }
    least = degree;
  }
  return absl::OkStatus();
}

const PropertyRegistration kDegreesProperty({
    .name = "degrees",
    .version = 1,
    .type = ValueType::kText,
    .scope = Scope::kSpecies,
    .help = "The degrees of its triangulation in increasing order, as in 4,4,4,4,4,4",
    .compute = Degrees,
    .domain = Domain::kAny,
    .settled_by = kDegreesFact,
    .check_constant = CheckDegrees,
});

}  // namespace
}  // namespace bitrade
