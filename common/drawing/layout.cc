// Putting each vertex at the centre of its neighbours shrinks nested triangles exponentially. So we
// start from a drawing on a small grid, and move the vertices to lower an energy that grows without
// bound as a face flattens. No face turns over, so no edges come to cross.

#include "common/drawing/layout.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <utility>

#include "common/formats/graphs/embedding.h"

namespace bitrade::formats {
namespace {

using Face = std::array<int, 3>;  // Clockwise.
using Points = std::vector<Point>;

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kNone = -1;

double Dot(Point a, Point b) { return a.real() * b.real() + a.imag() * b.imag(); }

double Dot(const Points& a, const Points& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += Dot(a[i], b[i]);
  return sum;
}

void AddMultiple(double factor, const Points& term, Points& sum) {
  for (size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

Point TurnLeft(Point a) { return {-a.imag(), a.real()}; }

// A vertex, and the ends of the stretch of the outline that it covers when it is added.
struct Addition {
  int vertex, left, right;
};

// An order in which to build the graph on the edge from outer[0] to outer[1], found by taking away
// vertices of the outline that no chord touches.
std::vector<Addition> CanonicalOrder(const Rings& rings, const Face& outer) {
  std::vector<int> left(rings.size(), kNone);
  std::vector<int> right(rings.size(), kNone);
  std::vector<int> outline_neighbours(rings.size());
  std::vector<int> candidates;
  const auto count = [&](int v, int change) {
    for (const int w : rings[v]) outline_neighbours[w] += change;
  };
  for (const int v : outer) count(v, 1);
  left[outer[2]] = outer[0];
  right[outer[2]] = outer[1];

  std::vector<Addition> order;
  for (candidates.push_back(outer[2]); !candidates.empty();) {
    const int v = candidates.back();
    candidates.pop_back();
    if (left[v] == kNone || right[v] == kNone || outline_neighbours[v] != 2) continue;
    const Addition taken = order.emplace_back(Addition{v, std::exchange(left[v], kNone), right[v]});
    count(v, -1);
    // Its neighbours below, from right to left, join the outline.
    const std::vector<int>& ring = rings[v];
    size_t at = std::find(ring.begin(), ring.end(), taken.right) - ring.begin();
    candidates.push_back(taken.right);
    for (int last = taken.right; last != taken.left;) {
      const int next = ring[++at % ring.size()];
      left[last] = next;
      right[next] = last;
      if (next != taken.left) count(next, 1);
      candidates.push_back(last = next);
    }
  }
  std::reverse(order.begin(), order.end());
  return order;
}

// The shift method of de Fraysseix, Pach and Pollack, in which each x is kept relative to another
// vertex's, so that shifting one shifts all that hang on it.
Points DrawOnGrid(const Rings& rings, const Face& outer) {
  std::vector<int> shift(rings.size());
  std::vector<int> y(rings.size());
  std::vector<int> next(rings.size(), kNone);
  std::vector<int> covered(rings.size(), kNone);
  next[outer[0]] = outer[1];
  for (const auto [v, left, right] : CanonicalOrder(rings, outer)) {
    const int first = next[left];
    ++shift[first];
    ++shift[right];
    int span = shift[right];
    int last = left;
    for (int w = first; w != right; last = w, w = next[w]) span += shift[w];
    shift[v] = (span + y[right] - y[left]) / 2;
    y[v] = (span + y[right] + y[left]) / 2;
    shift[right] = span - shift[v];
    if (first != right) {
      shift[first] -= shift[v];
      covered[v] = first;
      next[last] = kNone;
    }
    next[left] = v;
    next[v] = right;
  }

  const double width = 2.0 * y[outer[2]];
  Points points(rings.size());
  for (std::vector<std::pair<int, int>> pending = {{outer[0], 0}}; !pending.empty();) {
    const auto [v, x] = pending.back();
    pending.pop_back();
    points[v] = {x / width, y[v] * std::sqrt(3.0) / width};
    for (const int w : {next[v], covered[v]}) {
      if (w != kNone) pending.emplace_back(w, x + shift[w]);
    }
  }
  return points;
}

// The inner faces of a drawing, and the vertices that stay where they are.
struct Mesh {
  std::vector<Face> faces;
  Face outer;
};

// The logarithm of the sum of 1/h⁴ over the heights h of the faces, or infinity if one has turned
// over. The high power favours the tightest places.
double Energy(const Mesh& mesh, const Points& points, Points& gradient) {
  gradient.assign(points.size(), 0);
  double sum = 0;
  for (const Face& face : mesh.faces) {
    std::array<Point, 3> sides;  // Each is opposite the corner of its index.
    for (int i = 0; i < 3; ++i) {
      sides[i] = points[face[PreviousDirection(i)]] - points[face[NextDirection(i)]];
    }
    const double area = Dot(TurnLeft(sides[1]), sides[0]);  // Twice the area.
    if (area <= 0) return kInfinity;
    const double scale = 1 / (area * area * area * area);
    double term = 0;
    for (int i = 0; i < 3; ++i) {
      const double square = Dot(sides[i], sides[i]);
      term += scale * square * square;
      gradient[face[PreviousDirection(i)]] += 4 * scale * square * sides[i];
      gradient[face[NextDirection(i)]] -= 4 * scale * square * sides[i];
    }
    for (int i = 0; i < 3; ++i) gradient[face[i]] += 4 * term / area * TurnLeft(sides[i]);
    sum += term;
  }
  for (Point& slope : gradient) slope /= sum;
  for (const int v : mesh.outer) gradient[v] = 0;
  return std::log(sum);
}

// A step that was taken, and how it changed the gradient.
struct Memory {
  Points step, change;
  double curvature;
};

// The way up, corrected for the curvature that recent steps have met: the L-BFGS method.
Points Ascent(Points gradient, const std::deque<Memory>& memories) {
  std::vector<double> weights(memories.size());
  for (size_t i = memories.size(); i-- > 0;) {
    weights[i] = Dot(memories[i].step, gradient) / memories[i].curvature;
    AddMultiple(-weights[i], memories[i].change, gradient);
  }
  const double scale = memories.empty() ? 1e-3
                                        : memories.back().curvature /
                                              Dot(memories.back().change, memories.back().change);
  for (Point& slope : gradient) slope *= scale;
  for (size_t i = 0; i < memories.size(); ++i) {
    const double excess = Dot(memories[i].change, gradient) / memories[i].curvature;
    AddMultiple(weights[i] - excess, memories[i].step, gradient);
  }
  return gradient;
}

// Returns the energy that it reaches.
double Relax(const Mesh& mesh, int max_steps, Points& points) {
  constexpr size_t kMemories = 6;
  constexpr double kLeastGain = 1e-7;
  std::deque<Memory> memories;
  Points gradient;
  double energy = Energy(mesh, points, gradient);
  for (int step = 0; step < max_steps; ++step) {
    const Points ascent = Ascent(gradient, memories);
    Points moved;
    Points new_gradient;
    double new_energy = kInfinity;
    for (double length = 1; !(new_energy < energy); length /= 2) {
      if (length < 1e-15) return energy;
      AddMultiple(-length, ascent, moved = points);
      new_energy = Energy(mesh, moved, new_gradient);
    }
    Memory memory{moved, new_gradient, 0};
    AddMultiple(-1, points, memory.step);
    AddMultiple(-1, gradient, memory.change);
    memory.curvature = Dot(memory.step, memory.change);
    if (memory.curvature > 0) memories.push_back(std::move(memory));
    if (memories.size() > kMemories) memories.pop_front();
    points = std::move(moved);
    gradient = std::move(new_gradient);
    if (std::exchange(energy, new_energy) - new_energy < kLeastGain) break;
  }
  return energy;
}

double Clearance(const Mesh& mesh, const Points& points) {
  double least = kInfinity;
  for (const Face& face : mesh.faces) {
    for (int i = 0; i < 3; ++i) {
      const Point side = points[face[PreviousDirection(i)]] - points[face[NextDirection(i)]];
      const Point corner = points[face[i]] - points[face[NextDirection(i)]];
      least = std::min(least, std::abs(Dot(TurnLeft(side), corner)) / std::abs(side));
    }
  }
  return least;
}

}  // namespace

Layout LayOut(const Tau& tau) {
  const Rings rings = ToRings(tau);
  Layout layout;
  std::vector<Face> second_half;
  for (int row = 0; row < tau.CycleCount(0); ++row) {
    const std::vector<int>& ring = rings[row];
    for (size_t i = 0; i < ring.size(); ++i) {
      (i % 2 == 0 ? layout.first_half : second_half)
          .push_back({row, ring[i], ring[(i + 1) % ring.size()]});
    }
  }

  // Much depends on the outer face, so try as many as time allows, those with the most edges at
  // their corners first.
  const auto degrees = [&rings](const Face& face) {
    return rings[face[0]].size() + rings[face[1]].size() + rings[face[2]].size();
  };
  std::sort(second_half.begin(), second_half.end(), [&](const Face& a, const Face& b) {
    return std::pair(degrees(b), a) < std::pair(degrees(a), b);
  });
  const int tries = std::clamp(2000 / tau.size(), 1, tau.size());
  const int max_steps = std::clamp(5000000 / tau.size(), 500, 2000);
  double least_energy = kInfinity;
  for (int i = 0; i < tries; ++i) {
    // The outer face runs the other way round. Its row goes on top.
    const Face& outer = second_half[i];
    Mesh mesh{layout.first_half, {outer[1], outer[2], outer[0]}};
    for (const Face& face : second_half) {
      if (face != outer) mesh.faces.push_back(face);
    }
    Points points = DrawOnGrid(rings, mesh.outer);
    const double energy = Relax(mesh, max_steps, points);
    if (energy > least_energy - 1e-3) continue;
    least_energy = energy;
    layout.clearance = Clearance(mesh, points);
    layout.vertices = std::move(points);
  }
  return layout;
}

}  // namespace bitrade::formats
