#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

int Symmetry(const Subject& subject) { return SymmetryOrder(subject.dissection().dissection); }

const PropertyRegistration kSymmetryProperty({
    .name = "symmetry",
    .version = 1,
    .type = ValueType::kInteger,
    .scope = Scope::kDissection,
    .help = "How many of the outer triangle's six symmetries keep it",
    .compute = Symmetry,
});

}  // namespace
}  // namespace bitrade
