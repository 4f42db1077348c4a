#include "core/simd.hpp"
#include "indicators/kernels.hpp"

namespace manyfront {
using namespace simd;

template <>
void least_gaps<kIsa>(Gap gap, MatrixView targets, MatrixView queries, double* out) {
  Scratch<Doubles, 32> scratch(queries.cols);
  const Tile tile(scratch.data(), queries.cols);
  const Doubles floor = gap == Gap::squared ? -kInfinity : 0.0;
  for (std::size_t first = 0; first < queries.rows; first += kLanes) {
    const std::size_t count = queries.rows - first < kLanes ? queries.rows - first : kLanes;
    load_tile(queries.slice(first, count), tile);
    Doubles least = kInfinity;
    for (std::size_t i = 0; i < targets.rows; ++i) {
      Doubles total = 0.0;
      for (std::size_t j = 0; j < targets.cols; ++j) {
        const Doubles difference = max(targets(i, j) - tile[j], floor);
        total = fma(difference, difference, total);
      }
      least = min(least, total);
    }
    for (std::size_t lane = 0; lane < count; ++lane) out[first + lane] = least.get(lane);
  }
}

}  // namespace manyfront
