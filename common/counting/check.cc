#include "common/counting/check.h"

#include <sstream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/bitrade/triangulation.h"

namespace bitrade::counting {

Fault Compare(absl::uint128 found, uint64_t expected, const char* unit, Coverage coverage) {
  const bool partial = coverage == Coverage::kPartial;
  if (found == expected || (partial && found < expected)) return std::nullopt;
  std::ostringstream fault;
  fault << found << ' ' << unit << ", expected " << (partial ? "at most " : "") << expected;
  return fault.str();
}

CheckResult CheckEachSize(std::string name, const Tally& tally, int max_size,
                          const std::function<Fault(int size, const Census&)>& find_fault,
                          std::string success) {
  CheckResult result = {
      .name = std::move(name), .sizes_at_fault = {}, .detail = std::move(success)};
  for (int size = kMinSize; size <= max_size; ++size) {
    const auto census = tally.find(size);
    if (const Fault fault = find_fault(size, census == tally.end() ? Census{} : census->second)) {
      AddFault(size, *fault, result);
    }
  }
  return result;
}

void AddFault(int size, const std::string& fault, CheckResult& result) {
  result.detail =
      absl::StrCat(result.passed() ? "" : result.detail + "; ", "size ", size, " has ", fault);
  result.sizes_at_fault.push_back(size);
}

std::string Agreement(int max_size, Coverage coverage) {
  return coverage == Coverage::kComplete
             ? absl::StrCat("every size to ", max_size, " agrees")
             : absl::StrCat("no size to ", max_size, " has too many so far");
}

}  // namespace bitrade::counting
