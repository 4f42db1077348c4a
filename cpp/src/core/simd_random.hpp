// Random words, a vector at a time.
#pragma once

#include "core/simd.hpp"
#include "manyfront/random.hpp"

namespace manyfront::MANYFRONT_ISA {

/// The next word of each of the lane streams from `first` on. To draw the same numbers on every
/// SIMD path, advance all Random::kLanes streams equally.
inline Words next_words(Random& random, std::size_t first) {
  auto& lanes = random.lanes();
  Words state[4];
  for (std::size_t i = 0; i < 4; ++i) state[i] = load(&lanes[i][first]);
  const Words words = Random::advance(state);
  for (std::size_t i = 0; i < 4; ++i) store(&lanes[i][first], state[i]);
  return words;
}

}  // namespace manyfront::MANYFRONT_ISA
