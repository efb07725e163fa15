// The unrolled loop of the vector planar_code writers.

#ifndef COMMON_LISTING_EACH_COLOUR_H_
#define COMMON_LISTING_EACH_COLOUR_H_

namespace bitrade {

// Does one step for each colour. The steps form long chains, which overlap only if they alternate.
template <typename Step>
[[gnu::always_inline]] inline void EachColour(Step step) {
  step(0);
  step(1);
  step(2);
}

}  // namespace bitrade

#endif  // COMMON_LISTING_EACH_COLOUR_H_
