#include "core/scan.hpp"

#include "core/simd.hpp"

namespace manyfront {
using namespace simd;

template <>
std::size_t find_magnitude_above<kIsa>(Row values, double limit) {
  std::size_t i = 0;
  while (i + kLanes <= values.size() && xsimd::all(abs(load(&values[i])) <= Doubles(limit))) {
    i += kLanes;
  }
  while (i < values.size() && values[i] <= limit && values[i] >= -limit) ++i;
  return i;
}

template <>
std::size_t find_outside<kIsa>(MatrixView X, Row lower, Row upper) {
  for (std::size_t i = 0; i < X.rows; ++i) {
    const Row x = X.row(i);
    const auto inside_from = [&](std::size_t j) {
      return (load(&x[j]) >= load(&lower[j])) & (load(&x[j]) <= load(&upper[j]));
    };
    if (X.cols >= kLanes) {
      Mask inside = inside_from(X.cols - kLanes);
      for (std::size_t j = 0; j + kLanes < X.cols; j += kLanes) inside = inside & inside_from(j);
      if (xsimd::all(inside)) continue;
    }
    for (std::size_t j = 0; j < X.cols; ++j) {
      if (!(x[j] >= lower[j] && x[j] <= upper[j])) return i * X.cols + j;
    }
  }
  return X.rows * X.cols;
}

}  // namespace manyfront
