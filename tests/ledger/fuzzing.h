// What the queue's fuzzers share.

#ifndef TESTS_LEDGER_FUZZING_H_
#define TESTS_LEDGER_FUZZING_H_

#include <cstdlib>
#include <string>
#include <string_view>

namespace bitrade {

inline void Require(bool condition) {
  if (!condition) std::abort();
}

// `sound` with the edits in `input`, three bytes each: a position and a new value. Random bytes are
// almost never valid, so this reaches the deeper checks without a corpus.
inline std::string Edited(std::string sound, std::string_view input) {
  for (; input.size() >= 3; input.remove_prefix(3)) {
    const size_t position =
        (static_cast<unsigned char>(input[0]) * size_t{256}) + static_cast<unsigned char>(input[1]);
    sound[position % sound.size()] = input[2];
  }
  return sound;
}

}  // namespace bitrade

#endif  // TESTS_LEDGER_FUZZING_H_
