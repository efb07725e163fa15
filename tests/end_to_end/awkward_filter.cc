// A filter that matches what --min-automorphisms 2 does, and misbehaves as the environment says:
//   AWKWARD_GATE=FILE  each species takes 20 ms while that file exists
//   AWKWARD_HANG=FILE  the first species makes that file, and lasts until it is removed
//   AWKWARD_DEATH=HOW  the bipyramid of size 12 ends the process, by "throw",
//                      "overflow", "hoard" (which needs a limit on memory) or "kill"
//   AWKWARD_STICK=1    the first species never ends, and holds up no other thread

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>

#include "common/search/filter/named_filter.h"

namespace bitrade {
namespace {

// Its frames are large, so that the stack runs out before ThreadSanitizer's record of calls does.
int Descend(const volatile int* depth) {
  volatile int frame[256];
  frame[0] = *depth + 1;
  return frame[0] < 0 ? 0 : Descend(frame) + frame[0];
}

void Die(std::string_view how) {
  if (how == "throw") throw std::runtime_error("a fault in a filter");
  if (const volatile int depth = 0; how == "overflow") Descend(&depth);
  if (how == "hoard") {
    static std::string hoard;
    hoard.reserve(size_t{1} << 30);
  }
  std::raise(SIGKILL);
}

void Hang() {
  const char* file = std::getenv("AWKWARD_HANG");
  if (file == nullptr) return;
  std::ofstream(file) << "hung";
  while (access(file, F_OK) == 0) usleep(20'000);
}

bool Matches(const Triangulation& /*graph*/, const SpeciesSummary& species) {
  static std::atomic<bool> stick = std::getenv("AWKWARD_STICK") != nullptr;
  if (stick.exchange(false)) {
    while (true) pause();
  }
  static std::once_flag first;
  std::call_once(first, Hang);
  static const char* const kGate = std::getenv("AWKWARD_GATE");
  if (kGate != nullptr && access(kGate, F_OK) == 0) usleep(20'000);
  if (species.size() == 12) {
    const char* death = std::getenv("AWKWARD_DEATH");
    const Shape& shape = species.shape;
    if (death != nullptr && std::min({shape.rows, shape.columns, shape.symbols}) == 2) Die(death);
  }
  return species.automorphisms >= 2;
}

const FilterRegistration kRegistration({
    .name = "awkward",
    .version = 1,
    .description = "for tests of faults",
    .matches = Matches,
});

}  // namespace
}  // namespace bitrade
