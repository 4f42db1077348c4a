#pragma once

#include <cmath>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Penalty-based boundary intersection, for numbers and for SIMD vectors of them.
/// direction(j) is component j of a weight vector of length 1.
template <class Direction>
auto pbi_value(Row z, const Direction& direction, double theta) {
  using std::abs, std::sqrt;
  decltype(direction(0)) along = 0.0, across_squared = 0.0;
  for (std::size_t j = 0; j < z.size(); ++j) along += direction(j) * z[j];
  along = abs(along);
  for (std::size_t j = 0; j < z.size(); ++j) {
    const auto across = z[j] - along * direction(j);
    across_squared += across * across;
  }
  return along + theta * sqrt(across_squared);
}

}  // namespace manyfront
