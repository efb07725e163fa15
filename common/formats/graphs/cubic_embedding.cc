// The method of Demoucron, Malgrange and Pertuiset: draw a cycle, then add one path at a time, each
// across a face that touches all the ends of the undrawn piece that it comes from.

#include "common/formats/graphs/cubic_embedding.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace bitrade::formats {
namespace {

class Embedder {
 public:
  // Draws one cycle, found by walking without turning back.
  explicit Embedder(const Rings& neighbours)
      : neighbours_(neighbours), unused_(neighbours), faces_at_(neighbours.size()) {
    std::vector<int> walk;
    std::vector<bool> met(neighbours.size());
    int v = 0;
    while (!met[v]) {
      met[v] = true;
      const bool leads_back = !walk.empty() && neighbours[v][0] == walk.back();
      walk.push_back(v);
      v = neighbours[v][leads_back ? 1 : 0];
    }
    walk.erase(walk.begin(), std::ranges::find(walk, v));
    for (const int w : walk) faces_at_[w] = {0, 1};
    faces_ = {walk, {walk.rbegin(), walk.rend()}};
    walk.push_back(v);
    UseEdges(walk);
  }

  std::optional<Rings> Run() {
    // By Euler's formula.
    while (faces_.size() < neighbours_.size() / 2 + 2) {
      const Fragment fragment = ChooseFragment();
      if (fragment.faces.empty()) return std::nullopt;
      Split(fragment.faces.front(), fragment.path);
    }
    Rings rings = neighbours_;
    for (const std::vector<int>& face : faces_) {
      for (size_t i = 0; i < face.size(); ++i) {
        std::vector<int>& ring = rings[face[(i + 1) % face.size()]];
        const bool follows = ring[1] == face[(i + 2) % face.size()];
        if (ring[0] == face[i] && !follows) std::swap(ring[1], ring[2]);
      }
    }
    if (rings[0][1] > rings[0][2]) {
      for (std::vector<int>& ring : rings) std::swap(ring[1], ring[2]);
    }
    return rings;
  }

 private:
  // A connected piece of what is not yet drawn.
  struct Fragment {
    std::vector<int> path;   // Through it, between two drawn vertices.
    std::vector<int> faces;  // Those that it could lie in.
  };

  bool IsDrawn(int v) const { return !faces_at_[v].empty(); }

  // One with the fewest faces to choose from.
  Fragment ChooseFragment() const {
    std::vector<int> parent(neighbours_.size(), -1);
    Fragment fragment;
    for (int v = 0; v < std::ssize(neighbours_); ++v) {
      if (!IsDrawn(v) || unused_[v].empty() || parent[v] >= 0) continue;
      fragment = Explore(v, parent);
      if (fragment.faces.size() < 2) break;
    }
    return fragment;
  }

  Fragment Explore(int start, std::vector<int>& parent) const {
    Fragment fragment{{}, faces_at_[start]};
    int end = start;
    parent[start] = start;
    std::vector<int> reached = {start};
    for (size_t i = 0; i < reached.size(); ++i) {
      for (const int w : unused_[reached[i]]) {
        if (parent[w] >= 0) continue;
        parent[w] = reached[i];
        if (!IsDrawn(w)) {
          reached.push_back(w);
          continue;
        }
        end = w;
        std::erase_if(fragment.faces,
                      [&](int face) { return std::ranges::count(faces_at_[w], face) == 0; });
      }
    }
    if (end == start) return {};
    for (; end != start; end = parent[end]) fragment.path.push_back(end);
    fragment.path.push_back(start);
    return fragment;
  }

  void Split(int face, const std::vector<int>& path) {
    const int added = static_cast<int>(faces_.size());
    std::vector<int>& kept = faces_[face];
    std::ranges::rotate(kept, std::ranges::find(kept, path.front()));
    std::vector<int> other(std::ranges::find(kept, path.back()) + 1, kept.end());
    kept.resize(kept.size() - other.size());
    kept.insert(kept.end(), path.rbegin() + 1, path.rend() - 1);
    for (const int v : other) std::ranges::replace(faces_at_[v], face, added);
    for (const int v : path) {
      if (!IsDrawn(v)) faces_at_[v].push_back(face);
      faces_at_[v].push_back(added);
    }
    other.insert(other.end(), path.begin(), path.end());
    faces_.push_back(std::move(other));
    UseEdges(path);
  }

  void UseEdges(const std::vector<int>& path) {
    for (size_t i = 1; i < path.size(); ++i) {
      std::erase(unused_[path[i - 1]], path[i]);
      std::erase(unused_[path[i]], path[i - 1]);
    }
  }

  const Rings& neighbours_;
  Rings unused_;                            // The neighbours along edges that are not yet drawn.
  std::vector<std::vector<int>> faces_;     // The vertices round each, all in one sense.
  std::vector<std::vector<int>> faces_at_;  // By vertex.
};

}  // namespace

std::optional<Rings> EmbedCubic(const Rings& neighbours) { return Embedder(neighbours).Run(); }

}  // namespace bitrade::formats
