#include <string>

#include "absl/strings/str_join.h"
#include "common/dissection/dissection.h"
#include "common/query/property.h"

namespace bitrade {
namespace {

std::string Pieces(const Subject& subject) {
  return absl::StrJoin(SignedSides(subject.dissection().dissection), ",");
}

const PropertyRegistration kPiecesProperty({
    .name = "pieces",
    .version = 1,
    .type = ValueType::kText,
    .scope = Scope::kDissection,
    .help =
        "The sides of the pieces in increasing order, negative if they point down, as in -1,1,1,1",
    .compute = Pieces,
});

}  // namespace
}  // namespace bitrade
