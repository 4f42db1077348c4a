// Sobol' sequences.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "manyfront/random.hpp"

namespace manyfront {

/// One coordinate of the sequence, in 64-bit fractions: that of point i is the exclusive or of the
/// numbers at the set bits of i.
using SobolDirections = std::array<std::uint64_t, 64>;

/// A coordinate for each of the first primitive polynomials. The initial numbers, which the
/// construction leaves free, are drawn at random, so no table limits the dimension.
std::vector<SobolDirections> sobol_directions(std::size_t dimension, Random& random);

}  // namespace manyfront
