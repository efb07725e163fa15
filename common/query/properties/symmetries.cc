#include <gmpxx.h>

#include <optional>

#include "common/bitrade/canonical.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::optional<Value> Symmetries(const Subject& subject) {
  if (subject.searchable()) return subject.traits().symmetries();
  const Tau form = CanonicalForm(subject.tau());
  int equal_views = 0;
  for (const Tau& half : {form, Inverse(form)}) {
    for (const Roles& roles : kAllRoles) {
      if (CanonicalForm(Conjugate(half, roles)) == form) ++equal_views;
    }
  }
  const mpz_class order = mpz_class(AutomorphismOrder(form)) * equal_views;
  return Value::Parse(order.get_str(), ValueType::kInteger);
}

const PropertyRegistration kSymmetriesProperty({
    .name = "symmetries",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kSpecies,
    .help =
        "The order of the full group, which may also exchange rows, columns, symbols and halves",
    .compute = Symmetries,
    .domain = Domain::kAny,
    .settled_by = kSymmetryFact,
});

}  // namespace
}  // namespace bitrade
