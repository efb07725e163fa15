#include <cstdint>

#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

int64_t Smallest(const Subject& subject) { return SmallestPiece(subject.dissection().dissection); }

const PropertyRegistration kSmallestPieceProperty({
    .name = "smallest_piece",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kDissection,
    .help = "The side of the smallest piece",
    .compute = Smallest,
    .settled_by = kDissectionExtremesFact,
});

}  // namespace
}  // namespace bitrade
