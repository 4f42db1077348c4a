// Inputs for the benchmarks, which all run on one thread.
#pragma once

#include <benchmark/benchmark.h>

#include <cmath>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"
#include "manyfront/runtime.hpp"

namespace manyfront {

inline const bool kOnOneThread = (set_threads(1), true);

inline Matrix uniform_points(std::size_t n, std::size_t m, std::uint64_t seed = 0) {
  Matrix points(n, m);
  Random random(seed);
  for (double& value : points.view().values()) value = random.uniform();
  return points;
}

/// Uniform points of the simplex, moved out onto the unit sphere.
inline Matrix sphere_points(std::size_t n, std::size_t m, std::uint64_t seed = 0) {
  Matrix points = uniform_points(n, m, seed);
  for (std::size_t i = 0; i < n; ++i) {
    double squares = 0;
    for (double& value : points.row(i)) {
      value = -std::log1p(-value);
      squares += value * value;
    }
    for (double& value : points.row(i)) value /= std::sqrt(squares);
  }
  return points;
}

template <class Work>
void repeat(benchmark::State& state, const Work& work) {
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(work());
}

}  // namespace manyfront
