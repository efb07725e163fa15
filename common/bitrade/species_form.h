// A canonical form for species, of any size and genus. Thread-safe.

#ifndef COMMON_BITRADE_SPECIES_FORM_H_
#define COMMON_BITRADE_SPECIES_FORM_H_

#include "common/bitrade/tau.h"

namespace bitrade {

// Of the canonical forms of the six conjugates of `tau` and of their inverses, the one with the
// least list of images under τ1, and then under τ2. Two are equal exactly when the bitrades are of
// one species. People store these, so the choice never changes.
Tau CanonicalSpeciesForm(const Tau& tau);

}  // namespace bitrade

#endif  // COMMON_BITRADE_SPECIES_FORM_H_
