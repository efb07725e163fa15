// The property of the tutorial in docs/questions.md.

#include <algorithm>

#include "common/query/property.h"

namespace {

int LongestRow(const bitrade::Subject& subject) {
  return std::ranges::max(subject.LineLengths(bitrade::kRow));
}

const bitrade::PropertyRegistration kLongestRow({
    .name = "longest_row",
    .version = 1,
    .type = bitrade::ValueType::kInteger,
    .scope = bitrade::Scope::kClass,
    .help = "The most cells in one row",
    .compute = LongestRow,
});

}  // namespace
