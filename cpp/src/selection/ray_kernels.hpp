// How far rays from the origin run within boxes from the origin, in single precision.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// The reciprocals of the rays' coordinates, in blocks of kWidth rays, transposed within each. A
/// ray runs the least product of a side and its slope within a box.
struct Slopes {
  static constexpr std::size_t kWidth = 16;

  const float* values;
  std::size_t count;  ///< a multiple of kWidth
  std::size_t dimension;

  std::size_t place(std::size_t ray) const {
    return ray / kWidth * kWidth * dimension + ray % kWidth;
  }
};

/// For each ray, its two greatest lengths and their boxes; 0 and -1 where there is none.
struct Leaders {
  float *first, *second;
  std::int32_t *first_box, *second_box;
};

template <Isa>
void find_leaders(Slopes rays, BasicMatrixView<const float> boxes, Leaders leaders);

/// Writes the rays that run farther within the box than `limits`, and their lengths. Returns their
/// number.
template <Isa>
std::size_t find_longer(Slopes rays, const float* box, const float* limits, Index* found,
                        float* lengths);

/// Writes the rays on which the box is first or second, and returns their number.
template <Isa>
std::size_t find_led(Leaders leaders, std::size_t count, std::int32_t box, Index* found);

}  // namespace manyfront
