// A filter that answers as the one named by MORTAL_FILTER does. If MORTAL_CALLS is set, its process
// is killed at that call: in the middle of a job, and at the same point on any machine.

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <string>

#include "common/search/filter/named_filter.h"

namespace bitrade {
namespace {

bool AnswerOrDie(const Triangulation& graph, const SpeciesSummary& species) {
  static const char* const kName = std::getenv("MORTAL_FILTER");
  static const NamedFilter kFilter = FindNamedFilter(kName == nullptr ? "" : kName).value();
  static const char* const kCalls = std::getenv("MORTAL_CALLS");
  static const int kFatalCall = kCalls == nullptr ? 0 : std::stoi(kCalls);
  static std::atomic<int> calls = 0;
  if (++calls == kFatalCall) std::raise(SIGKILL);
  return kFilter.matches(graph, species);
}

const FilterRegistration kRegistration({
    .name = "mortal",
    .version = 1,
    .description = "for tests of killed workers",
    .matches = AnswerOrDie,
});

}  // namespace
}  // namespace bitrade
