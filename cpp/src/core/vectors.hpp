// Arithmetic on short rows, from left to right on every SIMD path.
#pragma once

#include <numeric>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Over the length of `a`.
inline double dot(Row a, Row b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// Over the length of `a`.
inline double squared_distance(Row a, Row b) {
  double total = 0;
  for (std::size_t j = 0; j < a.size(); ++j) total += (a[j] - b[j]) * (a[j] - b[j]);
  return total;
}

/// Over the length of `sum`.
inline void add_multiple(double factor, Row row, MutableRow sum) {
  for (std::size_t j = 0; j < sum.size(); ++j) sum[j] += factor * row[j];
}

}  // namespace manyfront
