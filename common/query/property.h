// A property: something that --where and --count-by can ask of a bitrade. To add one, write a file
// like this, and name it in common/query/properties/BUILD or in a bitrade_binary of your own:
//
//   int LongestRow(const bitrade::Subject& subject) {
//     return std::ranges::max(subject.LineLengths(bitrade::kRow));
//   }
//
//   const bitrade::PropertyRegistration kLongestRow({
//       .name = "longest_row",
//       .version = 1,
//       .type = bitrade::ValueType::kInteger,
//       .scope = bitrade::Scope::kClass,
//       .help = "The most cells in one row",
//       .compute = LongestRow,
//   });
//
// Registration happens before main(). After that everything here is thread-safe.

#ifndef COMMON_QUERY_PROPERTY_H_
#define COMMON_QUERY_PROPERTY_H_

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "common/query/subject.h"
#include "common/query/value.h"

namespace bitrade {

// What a property belongs to. Its value must be the same however that is numbered.
enum class Scope {
  kSpecies,
  kHalf,  // A class, but it does not matter which of row, column and symbol is which.
  kClass,
  kDissection,
};

// "species", "class" or "dissection".
std::string ToString(Scope scope);

// The bitrades for which a property is defined. Each domain holds those before it.
enum class Domain {
  kSearchable,  // Spherical and separated, to size kMaxSize. Only these have a Subject::graph().
  kSpherical,   // Its separation is spherical.
  kConnected,
  kAny,
};

// The strings must last as long as the property, as literals do.
struct Property {
  // Up to 64 ASCII letters, digits and underscores, starting with a letter.
  std::string_view name;
  // From 1. Raise it whenever a value could change: a run accepts only the version it began with.
  int version = 0;
  ValueType type = ValueType::kInteger;
  Scope scope = Scope::kSpecies;
  // One line, without a full stop.
  std::string_view help;
  // May be called from many threads at once, and must not throw. It may return an integer, a bool
  // or a std::string, as `type` says. Outside a search it may return nothing, for "not known".
  std::function<std::optional<Value>(const Subject&)> compute;

  Domain domain = Domain::kSearchable;
  // A promise that for a searchable bitrade `compute` reads only these facts, by size(), shape(),
  // traits() and group(). A search then calls it once for all the species that agree in them.
  Facts settled_by = kEveryFact;
  // For text: why no bitrade can have this value, so that a slip does not pass for "no matches".
  absl::Status (*check_constant)(std::string_view text) = nullptr;
};

// Define one at namespace scope to make a property known to the program.
class PropertyRegistration {
 public:
  explicit PropertyRegistration(const Property& property) noexcept;
};

// Every property in this program, by name.
std::vector<const Property*> Properties();

// InvalidArgument, with the reason, unless a property may have this name.
absl::Status CheckPropertyName(std::string_view name);

// Looks among `extra` and those registered. InvalidArgument, giving the nearest name, if there is
// none. FailedPrecondition if it was registered twice, or against the rules above.
absl::StatusOr<const Property*> FindProperty(std::string_view name,
                                             std::span<const Property> extra = {});

}  // namespace bitrade

#endif  // COMMON_QUERY_PROPERTY_H_
