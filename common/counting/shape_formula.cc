#include "common/counting/shape_formula.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <vector>

#include "absl/numeric/int128.h"
#include "common/bitrade/triangulation.h"
#include "common/counting/totient.h"

// docs/mathematics.md derives these series, with the same letters.

namespace bitrade {
namespace {

// All arithmetic is modulo this prime. It exceeds the number of classes of size 40, so the residue
// of each answer is the answer.
constexpr int kPrimeBits = 61;
constexpr uint64_t kPrime = (uint64_t{1} << kPrimeBits) - 1;
static_assert(kMaxSize <= 40);

uint64_t Reduce(absl::uint128 number) {
  while (number > kPrime) number = (number & kPrime) + (number >> kPrimeBits);
  return number == kPrime ? 0 : absl::Uint128Low64(number);
}
uint64_t Plus(uint64_t a, uint64_t b) { return (a + b) % kPrime; }
uint64_t Minus(uint64_t a, uint64_t b) { return Plus(a, kPrime - b); }
uint64_t Times(uint64_t a, uint64_t b) { return Reduce(absl::uint128{a} * b); }

// By Fermat's little theorem.
uint64_t Reciprocal(uint64_t a) {
  uint64_t result = 1;
  for (uint64_t power = kPrime - 2; power != 0; power /= 2, a = Times(a, a)) {
    if (power % 2 == 1) result = Times(result, a);
  }
  return result;
}

// The powers of x, y and z in a term.
using Powers = std::array<int, 3>;

int DegreeOf(const Powers& powers) { return powers[0] + powers[1] + powers[2]; }
Powers Rotated(const Powers& powers) { return {powers[1], powers[2], powers[0]}; }

template <typename Visit>
void ForEachTerm(int degree, Visit visit) {
  for (int r = 0; r <= degree; ++r) {
    for (int c = 0; r + c <= degree; ++c) visit(Powers{r, c, degree - r - c});
  }
}

// A power series in x, y and z, as far as one total degree.
class Series {
 public:
  explicit Series(int degree) : sides_(degree + 1), terms_(sides_ * sides_ * sides_) {}

  int degree() const { return static_cast<int>(sides_) - 1; }
  uint64_t& operator[](const Powers& powers) { return terms_[Index(powers)]; }
  const uint64_t& operator[](const Powers& powers) const { return terms_[Index(powers)]; }

  // Sets each term to term(its powers), from the lowest degree up, so `term` may read earlier ones.
  template <typename Term>
  Series& Fill(Term term, int from_degree = 0) {
    for (int d = from_degree; d <= degree(); ++d) {
      ForEachTerm(d, [&](const Powers& powers) { (*this)[powers] = term(powers); });
    }
    return *this;
  }

  // The same for a series that is symmetric in its variables, in a sixth of the time.
  template <typename Term>
  Series& FillSymmetric(Term term, int from_degree = 0) {
    const auto once = [&](const Powers& powers) {
      Powers sorted = powers;
      std::ranges::sort(sorted);
      return sorted == powers ? term(powers) : (*this)[sorted];
    };
    return Fill(once, from_degree);
  }

 private:
  size_t Index(const Powers& powers) const {
    return (powers[0] * sides_ + powers[1]) * sides_ + powers[2];
  }

  size_t sides_;
  std::vector<uint64_t> terms_;
};

// One term of a·b. Requires that `a` has no term below degree `least`.
uint64_t ProductTerm(const Series& a, const Series& b, const Powers& powers, int least = 0) {
  absl::uint128 total = 0;
  for (int r = 0; r <= powers[0]; ++r) {
    for (int c = 0; c <= powers[1]; ++c) {
      const uint64_t* const up = &a[{r, c, 0}];
      const uint64_t* const down = &b[{powers[0] - r, powers[1] - c, 0}];
      absl::uint128 sum = 0;  // It has room for 64 products.
      for (int s = std::max(0, least - r - c); s <= powers[2]; ++s) {
        sum += absl::uint128{up[s]} * down[powers[2] - s];
      }
      total += (sum & kPrime) + (sum >> kPrimeBits);
    }
  }
  return Reduce(total);
}

// H = pqw(1 − p − q − w) = pq(z − w²), where p = x + pq + pw, and q and w are its rotations.
Series RootedHypermaps(int degree) {
  Series p(degree);
  Series q(degree);
  Series pq(degree);
  for (int d = 1; d <= degree; ++d) {
    ForEachTerm(d, [&](const Powers& at) { pq[at] = ProductTerm(p, q, at); });
    ForEachTerm(d, [&](const Powers& at) {
      const auto [r, c, s] = at;
      p[at] = q[{c, r, s}] = at == Powers{1, 0, 0} ? 1 : Plus(pq[at], pq[{r, s, c}]);
    });
  }
  // H is symmetric, so it is also qw(x − p²).
  Series qw(degree);
  qw.Fill([&](const Powers& at) { return pq[Rotated(at)]; });
  Series rest(degree);
  rest.Fill([&](const Powers& at) {
    if (at[1] > at[2]) return rest[{at[0], at[2], at[1]}];
    return Minus(at == Powers{1, 0, 0} ? 1 : 0, ProductTerm(p, p, at));
  });
  return Series(degree).FillSymmetric([&](const Powers& at) { return ProductTerm(qw, rest, at); });
}

// 1 + H/xy, as far as it is known.
Series EdgeFactor(const Series& h) {
  return Series(h.degree()).Fill([&](const Powers& at) -> uint64_t {
    if (DegreeOf(at) == 0) return 1;
    return DegreeOf(at) + 2 > h.degree() ? 0 : h[{at[0] + 1, at[1] + 1, at[2]}];
  });
}

// u − 1, where u = (1 + H/xy)(1 + H/yz)(1 + H/xz).
Series FaceFactorLessOne(const Series& xy) {
  Series yz(xy.degree());
  yz.Fill([&](const Powers& at) { return xy[Rotated(at)]; });
  Series xz(xy.degree());
  xz.Fill([&](const Powers& at) { return yz[Rotated(at)]; });
  Series two(xy.degree());
  two.Fill([&](const Powers& at) {
    return at[0] > at[1] ? two[{at[1], at[0], at[2]}] : ProductTerm(yz, xz, at);
  });
  return Series(xy.degree())
      .FillSymmetric([&](const Powers& at) { return ProductTerm(two, xy, at); }, 1);
}

// The g with f = Σ g(r,c,s)·x^r y^c z^s·u^size. Each division by u lays bare the next size.
Series Cores(Series f, const Series& u_less_one, bool symmetric) {
  Series cores(f.degree());
  for (int degree = 3; degree <= f.degree(); ++degree) {
    const auto quotient = [&](const Powers& at) {
      return Minus(f[at], ProductTerm(f, u_less_one, at, degree));
    };
    if (symmetric) {
      f.FillSymmetric(quotient, degree);
    } else {
      f.Fill(quotient, degree);
    }
    ForEachTerm(degree, [&](const Powers& at) { std::swap(cores[at], f[at]); });
  }
  return cores;
}

// Requires a constant term of 1. With D multiplying each term by its degree, f·D(log f) = Df.
Series Logarithm(const Series& f, int degree) {
  Series log(degree);
  log.Fill(
      [&](const Powers& at) { return Minus(Times(DegreeOf(at), f[at]), ProductTerm(log, f, at)); },
      1);
  return log.Fill([&](const Powers& at) { return Times(log[at], Reciprocal(DegreeOf(at))); }, 1);
}

// Adds to `fixed` the rooted bitrades that each rotation about such poles keeps. `quotients` holds
// Q/size for these poles, and gives the other two kinds by renaming the colours.
void AddRotations(const Series& quotients, const Powers& poles, Series& fixed) {
  const int max_size = fixed.degree() - 2;
  for (int size = 1; 2 * size <= max_size; ++size) {
    ForEachTerm(size + 2, [&](const Powers& quotient) {
      for (int order = 2; order * size <= max_size && quotients[quotient] != 0; ++order) {
        Powers cover;
        for (int c = 0; c < 3; ++c) cover[c] = order * (quotient[c] - poles[c]) + poles[c];
        const uint64_t count =
            Times(quotients[quotient], static_cast<uint64_t>(size) * counting::Totient(order));
        for (int turn = 0; turn < 3; ++turn, cover = Rotated(cover)) {
          fixed[cover] = Plus(fixed[cover], count);
        }
      }
    });
  }
}

Tally Compute(int max_size) {
  const Series h = RootedHypermaps(max_size + 2);
  const Series edge = EdgeFactor(h);
  const Series u_less_one = FaceFactorLessOne(edge);
  Series fixed = Cores(h, u_less_one, true);  // Burnside's lemma, starting with the identity.

  const int degree = max_size / 2 + 2;  // A quotient has at most half the cells.
  const Series log = Logarithm(edge, degree);
  const auto marked = [&](const Powers& at, int ways) {
    return Times(Times(h[at], ways), Reciprocal(DegreeOf(at) - 2));
  };
  const auto row_and_column = [&](const Powers& at) -> uint64_t {
    const auto [r, c, s] = at;
    return r == 0 || c == 0 ? 0 : Minus(marked(at, r * c), log[{r - 1, c - 1, s}]);
  };
  const auto two_rows = [&](const Powers& at) { return marked(at, at[0] * (at[0] - 1) / 2); };
  AddRotations(Cores(Series(degree).Fill(row_and_column, 3), u_less_one, false), {1, 1, 0}, fixed);
  AddRotations(Cores(Series(degree).Fill(two_rows, 3), u_less_one, false), {2, 0, 0}, fixed);

  Tally tally;
  for (int size = kMinSize; size <= max_size; ++size) {
    const uint64_t reciprocal = Reciprocal(size);
    ForEachTerm(size + 2, [&](const Powers& at) {
      const uint64_t classes = Times(fixed[at], reciprocal);
      if (classes == 0) return;
      tally[size].by_shape[{at[0], at[1], at[2]}] = classes;
      tally[size].classes += classes;
    });
  }
  return tally;
}

}  // namespace

const Tally& ClassesByShape(int max_size) {
  static std::mutex mutex;
  static auto* const kKnown = new std::map<int, Tally>;
  const std::scoped_lock lock(mutex);
  if (!kKnown->contains(max_size)) (*kKnown)[max_size] = Compute(max_size);
  return kKnown->at(max_size);
}

}  // namespace bitrade
