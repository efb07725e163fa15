#include <cstdint>

#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

int64_t Largest(const Subject& subject) { return LargestPiece(subject.dissection().dissection); }

const PropertyRegistration kLargestPieceProperty({
    .name = "largest_piece",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kDissection,
    .help = "The side of the largest piece",
    .compute = Largest,
    .settled_by = kDissectionExtremesFact,
});

}  // namespace
}  // namespace bitrade
