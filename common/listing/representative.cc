#include "common/listing/representative.h"

#include <vector>

#include "common/bitrade/species.h"
#include "common/search/species/flags.h"

namespace bitrade {

Triangulation Representative(const Triangulation& graph) {
  std::vector<species::Flag> flags = species::PromisingFlags(graph);
  species::KeepLeast(graph, flags);
  const species::Code code = species::CodeOf(graph, flags.front());

  // The code lists τ3 and the inverse of τ2, and (T1) gives τ1.
  PermutationTriple tau;
  for (Permutation& permutation : tau) permutation.resize(graph.size);
  for (int x = 0; x < graph.size; ++x) {
    const int image = code[x] >> 8;
    const int preimage = code[x] & 0xff;
    tau[2][x] = image;
    tau[1][preimage] = x;
    tau[0][image] = preimage;
  }
  return ToTriangulation(Tau(tau));
}

}  // namespace bitrade
