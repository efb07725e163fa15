#include <gmpxx.h>

#include <string>
#include <vector>

#include "absl/strings/str_split.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::string Group(const Subject& subject) { return group::ToString(subject.group()); }

absl::Status CheckGroup(std::string_view text) {
  group::AbelianGroup<mpz_class> meant;
  const std::vector<std::string> words = absl::StrSplit(std::string(text), 'x');
  for (const std::string& word : words) {
    const std::optional<Value> order = Value::Parse(word, ValueType::kInteger);
    if (!order || *order < Value(1)) {
      return absl::InvalidArgumentError("a group is the orders of its cyclic factors, as in 2x4");
    }
    meant.push_back({mpz_class(order->ToString())});
  }
  group::ToInvariantFactors(meant);
  if (group::ToString(meant) == text) return absl::OkStatus();
  return absl::InvalidArgumentError("write this group as " + group::ToString(meant) +
                                    ", so that each factor divides the next");
}

const PropertyRegistration kGroupProperty({
    .name = "group",
    .version = 1,
    .type = ValueType::kText,
    .scope = Scope::kSpecies,
    .help = "The canonical group, as in 2x4, with each factor dividing the next",
    .compute = Group,
    .domain = Domain::kConnected,
    .settled_by = kGroupFact,
    .check_constant = CheckGroup,
});

}  // namespace
}  // namespace bitrade
