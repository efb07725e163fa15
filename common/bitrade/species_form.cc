#include "common/bitrade/species_form.h"

#include <algorithm>
#include <vector>

#include "common/bitrade/canonical.h"

namespace bitrade {

Tau CanonicalSpeciesForm(const Tau& tau) {
  std::vector<PermutationTriple> forms;
  for (const Tau& base : {tau, Inverse(tau)}) {
    for (const Roles& roles : kAllRoles) {
      forms.push_back(CanonicalForm(Conjugate(base, roles)).Permutations());
    }
  }
  return Tau(*std::ranges::min_element(forms));
}

}  // namespace bitrade
