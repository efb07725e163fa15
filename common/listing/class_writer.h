// The writers that listings use, which give the same bytes as the plain ones, sooner. The classes
// of a species are twelve views of one triangulation, so they can share most of the work.
// Thread-safe.

#ifndef COMMON_LISTING_CLASS_WRITER_H_
#define COMMON_LISTING_CLASS_WRITER_H_

#include <string>

#include "common/bitrade/triangulation.h"
#include "common/formats/writer.h"
#include "common/search/instruction_set.h"

namespace bitrade {

// The same bytes as AppendRecord. Requires a supported instruction set.
void AppendClass(const WriteOptions& options, const Triangulation& graph,
                 InstructionSet instruction_set, std::string& out);

// The same bytes as AppendRecord gives for each of ClassesOfSpecies(graph, classes) in turn.
void AppendClasses(const WriteOptions& options, const Triangulation& graph, int classes,
                   std::string& out);

}  // namespace bitrade

#endif  // COMMON_LISTING_CLASS_WRITER_H_
