#include "core/simd_math.hpp"
#include "decomposition/kernels.hpp"
#include "decomposition/pbi.hpp"

namespace manyfront {
using namespace simd;
namespace {

constexpr std::size_t kStride = PointBlocks::kWidth;

template <class Weight>
Doubles weighted_metric(Row z, const Weight& weight, double p) {
  // Dividing by the largest term that counts keeps a large p from overflowing.
  const auto size = [&](std::size_t j) {
    return select(weight(j) > Doubles(0.0), abs(Doubles(z[j])), Doubles(0.0));
  };
  Doubles largest = std::numeric_limits<double>::min(), total = 0.0;
  for (std::size_t j = 0; j < z.size(); ++j) largest = max(largest, size(j));
  for (std::size_t j = 0; j < z.size(); ++j) total += weight(j) * power(size(j) / largest, p);
  return largest * power(total, 1 / p);
}

Doubles scalarize_block(const Scalarizer& scalarizer, const double* block, Row z) {
  const auto weight = [&](std::size_t j) { return load(block + j * kStride); };
  Doubles value = 0.0;
  switch (scalarizer.kind) {
    case Scalarizer::Kind::weighted_sum:
      for (std::size_t j = 0; j < z.size(); ++j) value += weight(j) * z[j];
      return value;
    case Scalarizer::Kind::chebyshev:
      for (std::size_t j = 0; j < z.size(); ++j) value = max(value, abs(weight(j) * z[j]));
      return value;
    case Scalarizer::Kind::weighted_metric:
      return weighted_metric(z, weight, scalarizer.parameter);
    default:
      return pbi_value(z, weight, scalarizer.parameter);
  }
}

}  // namespace

template <>
void scalarize_point<kIsa>(const Scalarizer& scalarizer, const PointBlocks& weights, Row z,
                           double* out) {
  for (std::size_t i = 0; i < weights.size(); i += kLanes) {
    store(out + i, scalarize_block(scalarizer, weights.at(i), z));
  }
}

template <>
Index best_aligned<kIsa>(const PointBlocks& directions, Row z) {
  return with_constant<2, 5>(z.size(), [&](auto m) {
    Doubles best = -kInfinity, best_position = 0.0, position = lane_numbers();
    for (std::size_t i = 0; i < directions.size(); i += kLanes) {
      const double* block = directions.at(i);
      Doubles dot = load(block) * z[0];
      for (std::size_t j = 1; j < m; ++j) dot = fma(load(block + j * kStride), Doubles(z[j]), dot);
      const Mask better = dot > best;
      best = select(better, dot, best);
      best_position = select(better, position, best_position);
      position += static_cast<double>(kLanes);
    }
    const Mask winners = best == Doubles(reduce_max(best));
    return static_cast<Index>(reduce_min(select(winners, best_position, position)));
  });
}

}  // namespace manyfront
