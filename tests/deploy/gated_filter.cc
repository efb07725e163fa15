// A filter that matches nothing, and holds a run back for as long as a test likes: each species
// takes 5 ms while the file that GATE names exists.

#include <unistd.h>

#include <cstdlib>

#include "common/search/filter/named_filter.h"

namespace {

bool WaitAtGate(const bitrade::Triangulation& /*graph*/,
                const bitrade::SpeciesSummary& /*species*/) {
  static const char* const kGate = std::getenv("GATE");
  if (kGate != nullptr && access(kGate, F_OK) == 0) usleep(5'000);
  return false;
}

const bitrade::FilterRegistration kGated({
    .name = "gated",
    .version = 1,
    .description = "nothing, slowly",
    .matches = WaitAtGate,
});

}  // namespace
