#include "selection/cover.hpp"

#include "core/parallel.hpp"
#include "core/simd.hpp"

namespace manyfront {
using namespace simd;

template <>
void choose_cover<kIsa>(MatrixView Z, std::span<Index> chosen, std::size_t n_given) {
  constexpr std::size_t kWidth = Floats::size;
  const std::size_t padded = round_up(Z.rows, kWidth), m = Z.cols;
  Vector<float> blocks(padded * m), gaps(padded);  // each block of rows is transposed
  const auto at = [&](std::size_t i) { return &blocks[i / kWidth * kWidth * m + i % kWidth]; };
  for (std::size_t i = 0; i < padded; ++i) {
    for (std::size_t j = 0; j < m; ++j) at(i)[j * kWidth] = i < Z.rows ? float(Z(i, j)) : 0;
    gaps[i] = i < Z.rows ? float(kInfinity) : -1;
  }
  InterruptMeter meter;
  for (std::size_t k = 0; k + 1 < chosen.size(); ++k) {
    meter.add(padded * m);
    const float* const newest = at(chosen[k]);
    gaps[chosen[k]] = -1;
    float widest = -1;
    std::size_t farthest = 0;
    for (std::size_t i = 0; i < padded; i += kWidth) {
      Floats squares(0);
      for (std::size_t j = 0; j < m; ++j) {
        const Floats loss = Floats(newest[j * kWidth]) - load(&blocks[i * m + j * kWidth]);
        const Floats weighted = max(loss, loss * -0.5f);
        squares += weighted * weighted;
      }
      const Floats gap = min(load(&gaps[i]), squares);
      store(&gaps[i], gap);
      for_each_bit((gap > Floats(widest)).mask(), [&](std::size_t lane) {
        if (gaps[i + lane] > widest) widest = gaps[farthest = i + lane];
      });
    }
    if (k + 1 >= n_given) chosen[k + 1] = static_cast<Index>(farthest);
  }
}

}  // namespace manyfront
