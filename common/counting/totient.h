// Euler's φ, which weights the rotations in Burnside's lemma. Thread-safe.

#ifndef COMMON_COUNTING_TOTIENT_H_
#define COMMON_COUNTING_TOTIENT_H_

#include <numeric>

namespace bitrade::counting {

inline int Totient(int n) {
  int count = 0;
  for (int k = 1; k <= n; ++k) count += static_cast<int>(std::gcd(k, n) == 1);
  return count;
}

}  // namespace bitrade::counting

#endif  // COMMON_COUNTING_TOTIENT_H_
