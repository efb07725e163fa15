// Writes all the classes of a species at once. They are twelve views of one triangulation, so most
// of the work can be shared. Thread-safe.

#ifndef COMMON_LISTING_CLASS_WRITER_H_
#define COMMON_LISTING_CLASS_WRITER_H_

#include <string>

#include "common/bitrade/triangulation.h"
#include "common/formats/writer.h"

namespace bitrade {

// The same bytes as AppendRecord gives for each of ClassesOfSpecies(graph, classes) in turn.
void AppendClasses(const WriteOptions& options, const Triangulation& graph, int classes,
                   std::string& out);

}  // namespace bitrade

#endif  // COMMON_LISTING_CLASS_WRITER_H_
