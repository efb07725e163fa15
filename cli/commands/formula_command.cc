#include <iostream>

#include "cli/flags/command.h"
#include "cli/view/counts.h"
#include "common/bitrade/triangulation.h"
#include "common/counting/formulas.h"
#include "common/counting/shape_formula.h"
#include "common/util/status_macros.h"

namespace bitrade {
namespace {

class FormulaCommand : public Command {
  void DeclareFlags(Flags& flags) override {
    flags
        .Integer("--max-size", "N", max_size_, kMinSize, kMaxSize,
                 "Give every size from 4 to N, at most 40")
        .Required();
    flags.Choice("--format", {"table", "json", "csv", "bfile", "latex"}, format_.format,
                 "How to print the counts");
    flags.Choice("--by", {"shape"}, format_.by, "Break the classes down");
    flags.Choice("--column", {"classes", "rooted"}, format_.column, "What a b-file holds")
        .Default("classes");
  }

  absl::Status Run() override {
    RETURN_IF_ERROR(CheckFormat(format_));
    Series classes{.name = "classes", .by_size = {}};
    Series rooted{.name = "rooted", .by_size = {}};
    for (int size = kMinSize; size <= max_size_; ++size) {
      classes.by_size[size] = ClassCount(size);
      rooted.by_size[size] = RootedCount(size);
    }
    if (!format_.by.empty()) classes.census = &ClassesByShape(max_size_);
    const Counts counts{.max_size = max_size_, .series = {classes, rooted}};
    const auto text = format_.format == "json" ? CountsJson(counts, format_.by).ToString() + "\n"
                                               : CountsText(counts, format_);
    if (text.ok()) std::cout << *text;
    return text.status();
  }

  int max_size_ = 0;
  CountsFormat format_;
};

const CommandRegistration kFormula = Register<FormulaCommand>(
    "formula", "Print the numbers of classes and of rooted bitrades, without a search",
    R"(These are the figures against which every run is checked. No formula gives the species.

Examples:
  bitrade formula --max-size 40
  bitrade formula --max-size 40 --by shape --format csv
)");

}  // namespace
}  // namespace bitrade
