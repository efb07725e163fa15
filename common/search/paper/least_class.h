// Picks one class from each species, so that a search of classes can count species too. One thread
// at a time.

#ifndef COMMON_SEARCH_PAPER_LEAST_CLASS_H_
#define COMMON_SEARCH_PAPER_LEAST_CLASS_H_

#include <optional>

#include "common/bitrade/canonical.h"
#include "common/bitrade/tau.h"
#include "common/search/tally.h"

namespace bitrade::paper {

class LeastClass {
 public:
  // Describes the species of `tau` if no conjugate of it, or of its inverse, has a lesser shape, or
  // the same shape and a lesser code. Requires that `form` was last run on `tau`.
  std::optional<SpeciesSummary> SummarizeIfLeast(const Tau& tau, const Canonicalizer& form);

 private:
  Tau rival_;
  Canonicalizer rival_form_;
};

}  // namespace bitrade::paper

#endif  // COMMON_SEARCH_PAPER_LEAST_CLASS_H_
