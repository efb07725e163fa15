#include "common/group/embedding.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <vector>

namespace bitrade::group {
namespace {

// In images computed, and in steps of Pollard's method on a number of one word.
constexpr int64_t kSearchEffort = 10'000'000;
constexpr int64_t kFactoringEffort = 4'000'000;
constexpr int kTrialDivisors = 1 << 16;

template <typename Integer>
size_t MostLines(const CyclicFactor<Integer>& factor) {
  return std::max({factor.image[0].size(), factor.image[1].size(), factor.image[2].size()});
}

// Tries each homomorphism from a group to Z_order.
template <typename Integer>
class MapSearch {
 public:
  MapSearch(const AbelianGroup<Integer>& group, int64_t effort) : group_(group), effort_(effort) {}

  bool exhausted() const { return effort_ < 0; }

  std::optional<CyclicFactor<Integer>> Find(const Integer& order) {
    --effort_;
    if (order < static_cast<int64_t>(MostLines(group_.back()))) return std::nullopt;
    // A factor's generator may go to any multiple of its step. Maps of a cyclic group onto Z_order
    // all have the same kernel, so there one is enough.
    std::vector<Integer> steps;
    for (const auto& factor : group_) steps.push_back(order / Bezout(order, factor.order)[0]);
    std::vector<Integer> multiples(group_.size(), 0);
    while (!exhausted() && Advance(steps, order, multiples)) {
      if (Separates(multiples, order)) return map_;
      if (group_.size() == 1) break;
    }
    return std::nullopt;
  }

 private:
  // Counts through the maps as an odometer does. False when it is back at zero.
  static bool Advance(const std::vector<Integer>& steps, const Integer& order,
                      std::vector<Integer>& multiples) {
    for (size_t i = steps.size(); i-- > 0;) {
      multiples[i] += steps[i];
      if (multiples[i] < order) return true;
      multiples[i] = 0;
    }
    return false;
  }

  bool Separates(const std::vector<Integer>& multiples, const Integer& order) {
    map_.order = order;
    for (int colour = 0; colour < 3; ++colour) {
      map_.image[colour].clear();
      sorted_.clear();
      for (size_t line = 0; line < group_[0].image[colour].size(); ++line) {
        effort_ -= std::ssize(group_);
        Integer image = 0;
        for (size_t i = 0; i < group_.size(); ++i) {
          image += multiples[i] * group_[i].image[colour][line];
        }
        image %= order;
        const auto place = std::lower_bound(sorted_.begin(), sorted_.end(), image);
        if (place != sorted_.end() && *place == image) return false;
        sorted_.insert(place, image);
        map_.image[colour].push_back(image);
      }
    }
    return true;
  }

  const AbelianGroup<Integer>& group_;
  int64_t effort_;
  CyclicFactor<Integer> map_{0};
  std::vector<Integer> sorted_;
};

// A proper divisor of a composite number by Pollard's rho method, if `effort` lasts.
std::optional<mpz_class> Split(const mpz_class& number, int64_t& effort) {
  const auto words = static_cast<int64_t>(mpz_size(number.get_mpz_t()));
  for (int shift = 1;; ++shift) {
    const auto step = [&](mpz_class& x) { x = (x * x + shift) % number; };
    mpz_class divisor = 1;
    for (mpz_class slow = 2, fast = 2; divisor == 1; divisor = gcd(slow - fast, number)) {
      effort -= words * words;
      if (effort < 0) return std::nullopt;
      step(slow);
      step(fast);
      step(fast);
    }
    if (divisor != number) return divisor;
  }
}

struct Factorization {
  std::set<mpz_class> primes;
  bool complete = true;  // If not, the primes that are missing exceed kTrialDivisors.
};

Factorization Factor(mpz_class number) {
  Factorization found;
  for (int divisor = 2; divisor <= kTrialDivisors && number >= int64_t{divisor} * divisor;
       ++divisor) {
    for (; number % divisor == 0; number /= divisor) found.primes.insert(divisor);
  }
  int64_t effort = kFactoringEffort;
  for (std::vector<mpz_class> parts = {number}; !parts.empty();) {
    const mpz_class part = parts.back();
    parts.pop_back();
    if (part == 1) continue;
    if (mpz_probab_prime_p(part.get_mpz_t(), /*reps=*/30) != 0) {
      found.primes.insert(part);
    } else if (const std::optional<mpz_class> divisor = Split(part, effort)) {
      parts.push_back(*divisor);
      parts.emplace_back(part / *divisor);
    } else {
      found.complete = false;
    }
  }
  return found;
}

}  // namespace

bool IsEmbedding(const AbelianGroup<mpz_class>& group) {
  if (group.empty()) return false;
  for (int colour = 0; colour < 3; ++colour) {
    std::vector<size_t> lines(group[0].image[colour].size());
    for (size_t line = 0; line < lines.size(); ++line) lines[line] = line;
    const auto compare = [&](size_t a, size_t b) {
      for (const auto& factor : group) {
        if (const int sign = cmp(factor.image[colour][a], factor.image[colour][b])) return sign;
      }
      return 0;
    };
    std::ranges::sort(lines, [&](size_t a, size_t b) { return compare(a, b) < 0; });
    const auto equal = [&](size_t a, size_t b) { return compare(a, b) == 0; };
    if (std::ranges::adjacent_find(lines, equal) != lines.end()) return false;
  }
  return true;
}

// The least order is that of a map onto a cyclic group, so it divides the greatest factor.
CyclicFactor<int64_t> LeastCyclicEmbedding(const AbelianGroup<int64_t>& group) {
  const int64_t exponent = group.back().order;
  std::vector<int64_t> divisors;
  for (int64_t divisor = 1; divisor * divisor <= exponent; ++divisor) {
    if (exponent % divisor != 0) continue;
    divisors.push_back(divisor);
    if (divisor * divisor < exponent) divisors.push_back(exponent / divisor);
  }
  std::ranges::sort(divisors);
  MapSearch<int64_t> search(group, std::numeric_limits<int64_t>::max());
  for (const int64_t order : divisors) {
    if (auto found = search.Find(order)) return *std::move(found);
  }
  return {0};
}

std::optional<CyclicFactor<mpz_class>> LeastCyclicEmbedding(const AbelianGroup<mpz_class>& group) {
  if (!IsEmbedding(group)) return CyclicFactor<mpz_class>{0};
  const mpz_class& exponent = group.back().order;
  const Factorization factors = Factor(exponent);
  MapSearch<mpz_class> search(group, kSearchEffort);
  for (std::set<mpz_class> divisors = {1}; !divisors.empty();) {
    const mpz_class order = divisors.extract(divisors.begin()).value();
    if (!factors.complete && order > kTrialDivisors) return std::nullopt;
    if (auto found = search.Find(order)) return found;
    if (search.exhausted()) return std::nullopt;
    for (const mpz_class& prime : factors.primes) {
      if (exponent % (order * prime) == 0) divisors.insert(order * prime);
    }
  }
  if (!factors.complete) return std::nullopt;
  return CyclicFactor<mpz_class>{0};
}

}  // namespace bitrade::group
