#include "core/box_kernels.hpp"
#include "core/simd.hpp"
#include "manyfront/point_blocks.hpp"

namespace manyfront {
using namespace simd;

template <>
void box_gaps<kIsa>(const double* lower, const double* upper, Row p, double* gaps) {
  constexpr std::size_t kWidth = PointBlocks::kWidth;
  for (std::size_t k = 0; k < kWidth; k += kLanes) {
    Doubles sum = select(load(lower + k) <= load(upper + k), Doubles(0.0), load(lower + k));
    for (std::size_t j = 0; j < p.size(); ++j) {
      const Doubles value = p[j], place = min(max(value, load(lower + k + j * kWidth)),
                                              load(upper + k + j * kWidth));
      const Doubles gap = select(place == value, Doubles(0.0), place - value);  // also if infinite
      sum = fma(gap, gap, sum);
    }
    store(gaps + k, sum);
  }
}

}  // namespace manyfront
