#include "common/counting/formulas.h"

#include <gmpxx.h>

#include <array>
#include <vector>

#include "common/bitrade/triangulation.h"
#include "common/counting/totient.h"

namespace bitrade {
namespace {

// The coefficients of a power series, as far as the largest size.
constexpr int kTerms = kMaxSize + 1;
using Series = std::vector<mpq_class>;

Series Multiply(const Series& a, const Series& b) {
  Series product(kTerms);
  for (int i = 0; i < kTerms; ++i) {
    if (a[i] == 0) continue;
    for (int j = 0; i + j < kTerms; ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

// Requires a constant term of 1. From f · (log f)' = f'.
Series Logarithm(const Series& f) {
  Series log(kTerms);
  for (int n = 1; n < kTerms; ++n) {
    mpq_class sum = n * f[n];
    for (int k = 1; k < n; ++k) sum -= k * log[k] * f[n - k];
    log[n] = sum / n;
  }
  return log;
}

// The series g with g(y(x)) = f(x). Requires that f has no constant term and that y = x + ...
Series InPowersOf(const Series& y, Series f) {
  Series g(kTerms);
  Series power = y;
  for (int n = 1; n < kTerms; ++n) {
    g[n] = f[n];
    for (int i = n; i < kTerms; ++i) f[i] -= g[n] * power[i];
    power = Multiply(power, y);
  }
  return g;
}

// Tutte's count of rooted planar hypermaps with n darts, for n from 1.
mpq_class RootedHypermaps(int n) {
  const mpz_class numerator = (mpz_class(3) << (n - 1)) * mpz_class::factorial(2 * n);
  return mpq_class(numerator) / (mpz_class::factorial(n) * mpz_class::factorial(n + 2));
}

struct Counts {
  std::array<uint64_t, kTerms> rooted{};
  std::array<uint64_t, kTerms> classes{};
};

// docs/mathematics.md derives these series, with the same letters.
Counts Compute() {
  Series h(kTerms);
  for (int n = 1; n < kTerms; ++n) h[n] = RootedHypermaps(n);
  Series one_plus_h = h;
  one_plus_h[0] = 1;
  Series x(kTerms);
  x[1] = 1;
  const Series y = Multiply(Multiply(x, one_plus_h), Multiply(one_plus_h, one_plus_h));
  const Series rooted = InPowersOf(y, h);

  const Series log = Logarithm(one_plus_h);
  Series two_poles(kTerms);
  for (int n = 1; n < kTerms; ++n) two_poles[n] = h[n] / n * ((n + 2) * (n + 1) / 2) - 3 * log[n];
  const Series quotients_over_m = InPowersOf(y, two_poles);

  static_assert(sizeof(mpz_class().get_ui()) == sizeof(uint64_t));
  Counts counts;
  for (int n = kMinSize; n < kTerms; ++n) {
    mpq_class fixed = rooted[n];  // Burnside's lemma, starting with the identity.
    for (int d = 2; d <= n; ++d) {
      if (n % d == 0) fixed += counting::Totient(d) * (n / d) * quotients_over_m[n / d];
    }
    counts.rooted[n] = mpz_class(rooted[n]).get_ui();
    counts.classes[n] = mpz_class(fixed / n).get_ui();
  }
  return counts;
}

const Counts& AllCounts() {
  static const Counts kCounts = Compute();
  return kCounts;
}

}  // namespace

uint64_t ClassCount(int size) { return AllCounts().classes[size]; }

uint64_t TotalClassCount(int max_size) {
  uint64_t total = 0;
  for (int size = kMinSize; size <= max_size; ++size) total += ClassCount(size);
  return total;
}

uint64_t RootedCount(int size) { return AllCounts().rooted[size]; }

}  // namespace bitrade
