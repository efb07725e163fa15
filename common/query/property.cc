#include "common/query/property.h"

#include <algorithm>
#include <list>
#include <numeric>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "common/util/text.h"

namespace bitrade {
namespace {

constexpr size_t kMaxNameLength = 64;

std::list<Property>& Registry() {
  static auto* const kRegistry = new std::list<Property>;
  return *kRegistry;
}

std::string Quote(std::string_view name) {
  return absl::StrCat("'", Printable(name.substr(0, kMaxNameLength + 1)), "'");
}

// The fewest letters to insert, delete or change. A name that holds `typed` is one step from it.
size_t Distance(const std::string& typed, std::string_view name) {
  if (typed.size() > 2 && name.find(typed) != std::string_view::npos) return name == typed ? 0 : 1;
  std::vector<size_t> row(name.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : typed) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= name.size(); ++j) {
      const size_t changed = diagonal + (letter == name[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({changed, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

absl::Status NoSuchProperty(std::string_view name, const std::vector<const Property*>& known) {
  const std::string typed = absl::AsciiStrToLower(std::string(name.substr(0, kMaxNameLength)));
  const auto nearest = std::ranges::min_element(known, {}, [&](const Property* property) {
    return std::pair(Distance(typed, property->name), property->name.size());
  });
  return absl::InvalidArgumentError(
      absl::StrCat("there is no property ", Quote(name),
                   nearest == known.end() ? "" : "; the nearest is " + Quote((*nearest)->name),
                   ", and 'bitrade properties' lists them all"));
}

}  // namespace

std::string ToString(Scope scope) {
  if (scope == Scope::kSpecies) return "species";
  return scope == Scope::kDissection ? "dissection" : "class";
}

PropertyRegistration::PropertyRegistration(const Property& property) noexcept {
  std::list<Property>& all = Registry();
  all.insert(std::ranges::upper_bound(all, property.name, {}, &Property::name), property);
}

std::vector<const Property*> Properties() {
  std::vector<const Property*> all;
  for (const Property& property : Registry()) all.push_back(&property);
  return all;
}

absl::Status CheckPropertyName(std::string_view name) {
  const auto allowed = [](char c) { return absl::ascii_isalnum(c) || c == '_'; };
  if (name.empty() || name.size() > kMaxNameLength || !absl::ascii_isalpha(name[0]) ||
      !std::ranges::all_of(name, allowed)) {
    return absl::InvalidArgumentError(
        absl::StrCat(Quote(name), " cannot name a property; use up to ", kMaxNameLength,
                     " letters, digits and underscores, starting with a letter"));
  }
  for (const std::string_view word : {"and", "or", "not", "true", "false"}) {
    if (absl::AsciiStrToLower(std::string(name)) != word) continue;
    return absl::InvalidArgumentError(
        absl::StrCat(Quote(name), " cannot name a property, since --where uses that word"));
  }
  return absl::OkStatus();
}

absl::StatusOr<const Property*> FindProperty(std::string_view name,
                                             std::span<const Property> extra) {
  std::vector<const Property*> known = Properties();
  for (const Property& property : extra) known.push_back(&property);
  const auto named = [&](const Property* property) { return property->name == name; };
  const auto found = std::ranges::find_if(known, named);
  if (found == known.end()) return NoSuchProperty(name, known);

  const auto refuse = [&](const char* problem) {
    return absl::FailedPreconditionError(absl::StrCat("the property ", Quote(name), problem,
                                                      "; correct its source and build again"));
  };
  if (std::ranges::count_if(known, named) > 1) return refuse(" is registered more than once");
  if (!CheckPropertyName(name).ok()) return refuse(" has a name that --where cannot use");
  if ((*found)->version < 1) return refuse(" needs a version of 1 or more");
  if (!(*found)->compute) return refuse(" has no function");
  return *found;
}

}  // namespace bitrade
