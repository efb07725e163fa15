// The facts about a bitrade that `bitrade inspect` shows. Plain values; thread-safe.

#ifndef COMMON_FILES_INSPECTION_H_
#define COMMON_FILES_INSPECTION_H_

#include <array>
#include <string>
#include <vector>

#include "common/bitrade/shape.h"
#include "common/formats/labelled_bitrade.h"
#include "common/query/description.h"

namespace bitrade {

struct Inspection {
  struct Component {
    int size = 0;
    Shape shape;
    int genus = 0;
  };
  // A row, column or symbol that holds several cycles.
  struct Unseparated {
    int coordinate = 0;
    std::string label;
    int cycles = 0;
    int64_t line = 0;  // Of the file, or 0 if it is not known.
  };

  int size = 0;
  Shape shape;
  std::vector<Unseparated> unseparated;

  // The rest describes the separation, which for a separated bitrade is the bitrade itself.
  std::vector<Component> components;
  int genus = 0;                   // Summed over the components.
  std::array<std::string, 3> tau;  // On the filled cells, numbered row by row from 1.
  std::string automorphisms;       // In decimal, since it may have thousands of digits.
  std::string canonical;
  std::string species{};  // The canonical line of the species' canonical form.

  // Only InspectFully gives these. It leaves out the properties that stand above.
  Description description{};
  Labels labels{};
};

Inspection Inspect(const LabelledBitrade& record);
// With every property that applies, which takes far longer.
Inspection InspectFully(const LabelledBitrade& record);

// A line for each fact, and one line of JSON.
std::string ToTable(const Inspection& inspection);
std::string ToJson(const Inspection& inspection);

// The same for a record that is not a bitrade.
std::string ProblemTable(const std::string& problem);
std::string ProblemJson(const std::string& problem);

}  // namespace bitrade

#endif  // COMMON_FILES_INSPECTION_H_
