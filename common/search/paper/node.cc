#include "common/search/paper/node.h"

#include <cstdint>

#include "absl/strings/str_cat.h"
#include "common/bitrade/canonical.h"

namespace bitrade::paper {

Node Encode(const Tau& tau) {
  const Permutation label = CanonicalLabels(tau);
  Node node(size_t{2} * tau.size(), '\0');
  for (int x = 0; x < tau.size(); ++x) {
    node[label[x]] = static_cast<char>(label[tau.Image(0, x)]);
    node[tau.size() + label[x]] = static_cast<char>(label[tau.Image(1, x)]);
  }
  return node;
}

absl::StatusOr<Tau> Decode(const Node& node, int max_size) {
  const auto refuse = [](const auto&... reason) {
    return absl::InvalidArgumentError(absl::StrCat("a node of the paper engine ", reason...));
  };
  if (node.size() % 2 != 0 || node.size() < size_t{2} * kMinSize ||
      node.size() > size_t{2} * max_size) {
    return refuse("has ", node.size(), " bytes; expected an even number from ", 2 * kMinSize,
                  " to ", 2 * max_size);
  }
  const int size = static_cast<int>(node.size() / 2);
  PermutationTriple permutations = {Permutation(size), Permutation(size), Permutation(size, -1)};
  for (int i = 0; i < 2 * size; ++i) {
    const int image = static_cast<uint8_t>(node[i]);
    if (image >= size) return refuse("has the point ", image, "; expected 0 to ", size - 1);
    permutations[i / size][i % size] = image;
  }
  for (int x = 0; x < size; ++x) permutations[2][permutations[1][permutations[0][x]]] = x;
  if (FindViolation(permutations)) return refuse("is not a bitrade");

  Tau tau(permutations);
  if (!IsSpherical(tau)) return refuse("is not spherical");
  if (Encode(tau) != node) return refuse("is not in canonical form");
  return tau;
}

}  // namespace bitrade::paper
