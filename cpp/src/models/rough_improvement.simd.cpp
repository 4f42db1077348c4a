// Each lane is one solution. Its objectives have triangular densities, which need no exponential.
#include <cmath>

#include "core/simd.hpp"
#include "models/improvement_kernels.hpp"

namespace manyfront {
using namespace simd;

template <>
void rough_integrals<kIsa>(const Pieces& pieces, MatrixView mean, MatrixView deviation,
                           double* out) {
  constexpr std::size_t kWidth = Floats::size;
  const std::size_t m = mean.cols, count = pieces.levels.cols;
  const bool is_exact = pieces.weights.empty();
  const auto bounded = [](double x) { return float(x < -1e6 ? -1e6 : x > 1e6 ? 1e6 : x); };
  Vector<float> levels(m * count);  // in units, from the last, so that near ones keep their digits
  for (std::size_t j = 0; j < m; ++j) {
    const double last = pieces.levels(j, count - 1), scale = 1 / pieces.units[j];
    for (std::size_t k = 0; k < count; ++k)
      levels[j * count + k] = bounded((pieces.levels(j, k) - last) * scale);
  }
  Vector<Floats> table(m * count);
  for (std::size_t first = 0; first < mean.rows; first += kWidth) {
    float lanes[2][kWidth];
    for (std::size_t j = 0; j < m; ++j) {
      for (std::size_t lane = 0; lane < kWidth; ++lane) {
        const std::size_t i = first + lane < mean.rows ? first + lane : first;
        lanes[0][lane] = bounded((mean(i, j) - pieces.levels(j, count - 1)) / pieces.units[j]);
        lanes[1][lane] = bounded(2.449 * deviation(i, j) / pieces.units[j] + 1e-7);
      }
      const Floats centre = load(lanes[0]), reach = load(lanes[1]), slope = 1.0f / reach;
      for (std::size_t k = j * count; k < (j + 1) * count; ++k) {
        const Floats gap = levels[k] - centre, tail = max(1.0f - abs(gap) * slope, Floats(0));
        const Floats share = 0.5f * tail * tail;
        table[k] = is_exact ? max(gap, Floats(0)) + share * tail * reach * (1.0f / 3)
                            : select(gap > Floats(0), 1.0f - share, share);
      }
    }
    Floats total = 0;
    const Index* corner = pieces.corners.data();
    for (std::size_t i = 0; corner < pieces.corners.data() + pieces.corners.size(); ++i) {
      Floats product = is_exact ? 1.0f : float(pieces.weights[i]);
      for (std::size_t j = 0; j < m; ++j, corner += 1 + is_exact)
        product *= is_exact ? table[corner[1]] - table[corner[0]] : table[corner[0]];
      total += product;
    }
    store(lanes[0], total);
    for (std::size_t lane = 0; lane < kWidth && first + lane < mean.rows; ++lane)
      out[first + lane] = lanes[0][lane] > 0 ? std::log(double(lanes[0][lane])) : -kInfinity;
  }
}

}  // namespace manyfront
