// A histogram, as a table and as JSON. Thread-safe.

#ifndef CLI_VIEW_HISTOGRAM_H_
#define CLI_VIEW_HISTOGRAM_H_

#include <string>
#include <vector>

#include "cli/view/table.h"
#include "common/result/histogram.h"
#include "common/util/json_object.h"

namespace bitrade {

struct HistogramView {
  // Whether a histogram was asked for, even if it has no rows.
  bool present() const { return !properties.empty(); }

  std::vector<std::string> properties{};
  bool dissections = false;  // Whether its rows count those.
  Histogram rows{};
};

using RowList = std::vector<const Histogram::value_type*>;

// The rows by size, and then by their values, with numbers in them in numerical order.
RowList RowsInOrder(const Histogram& rows);
// For each list of values, in that order, the row of the least size that has it.
RowList LeastRows(const Histogram& rows);

// `mark` comes before each count. LaTeX has no room for witnesses.
Table HistogramTable(const HistogramView& view, const RowList& rows, const std::string& mark,
                     bool latex);

JsonObject RowJson(const HistogramView& view, const Histogram::value_type& row);

}  // namespace bitrade

#endif  // CLI_VIEW_HISTOGRAM_H_
