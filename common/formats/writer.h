// Writes bitrades in any format. Nothing here keeps state, so any number of threads may each fill a
// string of their own. A file is FileHeader(format), then any records in any order.

#ifndef COMMON_FORMATS_WRITER_H_
#define COMMON_FORMATS_WRITER_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "common/bitrade/bitrade.h"
#include "common/bitrade/triangulation.h"
#include "common/formats/format.h"
#include "common/formats/labelled_bitrade.h"

namespace bitrade {

// What a file starts with, once, even if it has no records. Empty for most formats.
std::string_view FileHeader(Format format);

// Appends one record, with whatever separates it from the next. Every format holds every
// triangulation, and keeps its class.
void AppendRecord(Format format, const Triangulation& graph, std::string& out);

// The same for a bitrade of any size and genus. If the format cannot hold it, the error says why
// and `out` is unchanged. The formats cycles and canonical hold a bitrade's separation.
absl::Status AppendRecord(Format format, const LabelledBitrade& record, std::string& out);

// Also fails, as Complete does, unless `bitrade` is one.
absl::Status AppendRecord(Format format, const Bitrade& bitrade, std::string& out);

struct WriteOptions {
  Format format = Format::kGrid;
  // The cubic graph with a vertex for each entry, in place of the triangulation.
  bool dual = false;
};

// InvalidArgument if the options do not go together.
absl::Status CheckWriteOptions(const WriteOptions& options);

// As above. These require options that CheckWriteOptions accepts.
void AppendRecord(const WriteOptions& options, const Triangulation& graph, std::string& out);
absl::Status AppendRecord(const WriteOptions& options, const LabelledBitrade& record,
                          std::string& out);

}  // namespace bitrade

#endif  // COMMON_FORMATS_WRITER_H_
