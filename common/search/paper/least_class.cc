#include "common/search/paper/least_class.h"

#include <algorithm>

#include "common/bitrade/species.h"

namespace bitrade::paper {

std::optional<SpeciesSummary> LeastClass::SummarizeIfLeast(const Tau& tau,
                                                           const Canonicalizer& form) {
  const Shape shape = tau.shape();
  if (shape.rows > shape.columns || shape.columns > shape.symbols) return std::nullopt;

  int same_class = 1;  // Among the twelve, counting `tau` itself.
  const auto rival_is_less = [&] {
    rival_form_.Run(rival_);
    same_class += static_cast<int>(std::ranges::equal(rival_form_.code(), form.code()));
    return std::ranges::lexicographical_compare(rival_form_.code(), form.code());
  };
  for (const Roles& roles : kAllRoles) {
    if (Shape{tau.CycleCount(roles[0]), tau.CycleCount(roles[1]), tau.CycleCount(roles[2])} !=
        shape) {
      continue;
    }
    if (roles == kAllRoles.front()) {
      rival_ = tau;
    } else {
      rival_ = Conjugate(tau, roles);
      if (rival_is_less()) return std::nullopt;
    }
    Invert(rival_);
    if (rival_is_less()) return std::nullopt;
  }
  return SpeciesSummary{.shape = shape,
                        .automorphisms = form.automorphism_order(),
                        .classes = kMaxClassesInSpecies / same_class};
}

}  // namespace bitrade::paper
