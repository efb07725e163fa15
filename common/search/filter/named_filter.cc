#include "common/search/filter/named_filter.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"

namespace bitrade {
namespace {

constexpr size_t kMaxNameLength = 64;

std::vector<NamedFilter>& Registry() {
  static auto* const kRegistry = new std::vector<NamedFilter>;
  return *kRegistry;
}

bool IsValidName(std::string_view name) {
  return !name.empty() && name.size() <= kMaxNameLength && std::ranges::all_of(name, [](char c) {
    return absl::ascii_isalnum(c) || c == '-' || c == '_';
  });
}

std::string Quote(std::string_view name) {
  return absl::StrCat("'", absl::Utf8SafeCHexEscape(std::string(name)), "'");
}

}  // namespace

FilterRegistration::FilterRegistration(const NamedFilter& filter) noexcept {
  std::vector<NamedFilter>& filters = Registry();
  filters.insert(std::ranges::upper_bound(filters, filter.name, {}, &NamedFilter::name), filter);
}

std::vector<NamedFilter> NamedFilters() { return Registry(); }

absl::StatusOr<NamedFilter> FindNamedFilter(std::string_view name) {
  const auto found = std::ranges::equal_range(Registry(), name, {}, &NamedFilter::name);
  if (found.empty()) {
    std::string known;
    for (const NamedFilter& filter : Registry()) {
      absl::StrAppend(&known, known.empty() ? "" : ", ", Quote(filter.name));
    }
    return absl::NotFoundError(absl::StrCat("this binary has no filter ", Quote(name), " (it has ",
                                            known.empty() ? "none" : known,
                                            "); use a binary that was built with it"));
  }
  const auto refuse = [&](const char* problem) {
    return absl::FailedPreconditionError(
        absl::StrCat("the filter ", Quote(name), problem, "; correct its source and build again"));
  };
  const NamedFilter& filter = found.front();
  if (found.size() > 1) return refuse(" is registered more than once");
  if (!IsValidName(name)) return refuse(" needs a name of 1 to 64 letters, digits, '-' and '_'");
  if (filter.version < 1) return refuse(" needs a version of 1 or more");
  if (filter.matches == nullptr) return refuse(" has no function");
  return filter;
}

}  // namespace bitrade
