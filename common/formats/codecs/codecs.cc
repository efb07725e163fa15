#include "common/formats/codecs/codecs.h"

namespace bitrade::formats {

bool Squares::IsNumbered(int coordinate) const {
  if (labels == nullptr) return true;
  int number = 0;
  for (const std::string& label : (*labels)[coordinate]) {
    if (label != std::to_string(number++)) return false;
  }
  return true;
}

}  // namespace bitrade::formats
