#include "common/formats/graphs/embedding.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/str_cat.h"

namespace bitrade::formats {
namespace {

int Position(const std::vector<int>& ring, int vertex) {
  return static_cast<int>(std::find(ring.begin(), ring.end(), vertex) - ring.begin());
}

// The neighbours of a vertex of a triangulation induce an outerplanar graph: the ring, and a chord
// for each separating triangle. Cutting off vertices of degree 2 and putting them back finds the
// ring. Empty if there is none. Each list of `neighbours` must be sorted.
std::vector<int> FindRing(const Rings& neighbours, int centre) {
  std::map<int, std::set<int>> link;
  for (const int v : neighbours[centre]) {
    std::set<int>& beside = link[v];
    const std::vector<int>* few = &neighbours[centre];
    const std::vector<int>* many = &neighbours[v];
    if (few->size() > many->size()) std::swap(few, many);
    for (const int w : *few) {
      if (std::binary_search(many->begin(), many->end(), w)) beside.insert(w);
    }
  }

  struct Ear {
    int tip, left, right;
  };
  std::vector<Ear> ears;
  std::vector<int> pending = neighbours[centre];
  while (link.size() > 2 && !pending.empty()) {
    const auto tip = link.find(pending.back());
    pending.pop_back();
    if (tip == link.end() || tip->second.size() != 2) continue;
    const Ear ear = ears.emplace_back(Ear{tip->first, *tip->second.begin(), *tip->second.rbegin()});
    link.erase(tip);
    for (const auto& [end, other] : {std::pair(ear.left, ear.right), {ear.right, ear.left}}) {
      link[end].erase(ear.tip);
      link[end].insert(other);
      pending.push_back(end);
    }
  }
  if (link.size() != 2) return {};

  const int start = link.begin()->first;
  std::map<int, int> next = {{start, link.rbegin()->first}, {link.rbegin()->first, start}};
  for (auto ear = ears.rbegin(); ear != ears.rend(); ++ear) {
    if (next[ear->left] != ear->right) std::swap(ear->left, ear->right);
    if (next[ear->left] != ear->right) return {};
    next[ear->tip] = std::exchange(next[ear->left], ear->tip);
  }
  std::vector<int> ring = {start};
  while (next[ring.back()] != start) ring.push_back(next[ring.back()]);
  return ring;
}

// Why `rings` are not a triangulation with even degrees, connected or not; empty if they are.
std::string FindFault(const Rings& rings, int first_vertex) {
  const int count = static_cast<int>(rings.size());
  const auto vertex = [first_vertex](int v) { return absl::StrCat("vertex ", v + first_vertex); };
  absl::flat_hash_map<std::pair<int, int>, int> following;
  following.reserve(6 * rings.size());
  for (int v = 0; v < count; ++v) {
    const std::vector<int>& ring = rings[v];
    if (ring.empty()) return absl::StrCat("no ring of triangles surrounds ", vertex(v));
    for (size_t i = 0; i < ring.size(); ++i) {
      if (ring[i] < 0 || ring[i] >= count) {
        return absl::StrCat(vertex(v), " is joined to ", vertex(ring[i]), ", which does not exist");
      }
      if (ring[i] == v ||
          !following.try_emplace({v, ring[i]}, ring[(i + 1) % ring.size()]).second) {
        return absl::StrCat(vertex(v), " has a loop or a double edge");
      }
    }
    if (ring.size() % 2 != 0 || ring.size() < 4) {
      return absl::StrCat(vertex(v), " has degree ", ring.size(), ", not an even one from 4");
    }
  }
  for (int v = 0; v < count; ++v) {
    for (const int a : rings[v]) {
      const auto third = following.find({a, following.at({v, a})});
      if (third == following.end() || third->second != v) {
        return absl::StrCat("a face at ", vertex(v), " and ", vertex(a), " is not a triangle");
      }
    }
  }
  if (following.size() + 12 == 6 * rings.size()) return "";
  return absl::StrCat("it has ", count, " vertices and ", following.size() / 2, " edges");
}

// The vertices that can be reached from vertex 0, each after the neighbour that it is paired with.
std::vector<std::pair<int, int>> SpanningTree(const Rings& rings) {
  std::vector<std::pair<int, int>> tree = {{0, rings[0].front()}};
  std::vector<bool> seen(rings.size());
  seen[0] = true;
  for (size_t i = 0; i < tree.size(); ++i) {
    const int v = tree[i].first;
    for (const int w : rings[v]) {
      if (!seen[w]) tree.emplace_back(w, v);
      seen[w] = true;
    }
  }
  return tree;
}

}  // namespace

Rings ToRings(const Tau& tau) {
  const std::array<int, 3> base = {0, tau.CycleCount(0), tau.CycleCount(0) + tau.CycleCount(1)};
  Rings rings(base[2] + tau.CycleCount(2));
  for (int colour = 0; colour < 3; ++colour) {
    for (const std::vector<int>& cycle : Cycles(tau, colour)) {
      std::vector<int>& ring = rings[base[colour] + tau.Cycle(colour, cycle.front())];
      for (const int point : cycle) {
        for (const int other : {NextDirection(colour), PreviousDirection(colour)}) {
          ring.push_back(base[other] + tau.Cycle(other, point));
        }
      }
    }
  }
  return rings;
}

absl::StatusOr<LabelledBitrade> FromRings(const Rings& rings, int first_vertex,
                                          const std::string& place) {
  const auto refusal = [&place](const std::string& fault) {
    return absl::FailedPreconditionError(
        absl::StrCat(place, ": the graph is not a plane Eulerian triangulation: ", fault));
  };
  if (const std::string fault = FindFault(rings, first_vertex); !fault.empty()) {
    return refusal(fault);
  }
  const auto tree = SpanningTree(rings);
  if (tree.size() != rings.size()) return refusal("it is not connected");

  // On a sphere, even degrees make this colouring consistent.
  std::vector<int> colour(rings.size());
  colour[rings[0].front()] = kColumn;
  for (const auto& [v, known] : tree) {
    const int position = Position(rings[v], known);
    const std::array<int, 2> alternate = {colour[known], 3 - colour[known] - colour[v]};
    for (size_t i = 0; i < rings[v].size(); ++i)
      colour[rings[v][i]] = alternate[(i + position) % 2];
  }
  std::vector<int> number;
  number.reserve(rings.size());
  std::array<int, 3> counts{};
  for (const int c : colour) number.push_back(counts[c]++);

  LabelledBitrade draft;
  for (size_t v = 0; v < rings.size(); ++v) {
    if (colour[v] != kRow) continue;
    for (size_t i = 0; i < rings[v].size(); ++i) {
      const int a = rings[v][i];
      const int b = rings[v][(i + 1) % rings[v].size()];
      if (colour[a] == kColumn) {
        draft.bitrade.halves[0].push_back({number[v], number[a], number[b]});
      } else {
        draft.bitrade.halves[1].push_back({number[v], number[b], number[a]});
      }
    }
  }
  return Complete(std::move(draft), place);
}

Rings Embed(const Rings& neighbours) {
  Rings rings;
  for (size_t v = 0; v < neighbours.size(); ++v) {
    rings.push_back(FindRing(neighbours, static_cast<int>(v)));
  }
  if (rings.empty() || std::count(rings.begin(), rings.end(), std::vector<int>()) > 0) return rings;
  std::vector<int>& first = rings[0];
  std::rotate(first.begin(), std::min_element(first.begin(), first.end()), first.end());
  if (first.back() < first[1]) std::reverse(first.begin() + 1, first.end());

  // If w follows v round its parent, the parent must follow w round v.
  const auto after = [&rings](int centre, int v) {
    return rings[centre][(Position(rings[centre], v) + 1) % rings[centre].size()];
  };
  for (const auto& [v, parent] : SpanningTree(rings)) {
    if (v != 0 && after(v, after(parent, v)) != parent) {
      std::reverse(rings[v].begin(), rings[v].end());
    }
  }
  return rings;
}

}  // namespace bitrade::formats
