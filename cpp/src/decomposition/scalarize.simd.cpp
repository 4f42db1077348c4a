#include "core/simd_math.hpp"
#include "decomposition/kernels.hpp"
#include "decomposition/pbi.hpp"

namespace manyfront {
using namespace simd;
namespace {

constexpr std::size_t kStride = PointBlocks::kWidth;

Doubles weighted_metric(const Doubles* z, const Doubles* w, std::size_t m, double p) {
  // Dividing by the largest term that counts keeps a large p from overflowing.
  const auto size = [&](std::size_t j) {
    return select(w[j] > Doubles(0.0), abs(z[j]), Doubles(0.0));
  };
  Doubles largest = std::numeric_limits<double>::min(), total = 0.0;
  for (std::size_t j = 0; j < m; ++j) largest = max(largest, size(j));
  for (std::size_t j = 0; j < m; ++j) total += w[j] * power(size(j) / largest, p);
  return largest * power(total, 1 / p);
}

template <class Size>
Doubles value_of(const Scalarizer& scalarizer, const Doubles* z, const Doubles* w, Size m) {
  Doubles value = 0.0;
  switch (scalarizer.kind) {
    case Scalarizer::Kind::weighted_sum:
      for (std::size_t j = 0; j < m; ++j) value += w[j] * z[j];
      return value;
    case Scalarizer::Kind::chebyshev:
      for (std::size_t j = 0; j < m; ++j) value = max(value, abs(w[j] * z[j]));
      return value;
    case Scalarizer::Kind::weighted_metric:
      return weighted_metric(z, w, m, scalarizer.parameter);
    default:
      return pbi_value(z, w, m, scalarizer.parameter);
  }
}

// Sets columns[j] to element j of row(first), row(first + 1), ...; spare lanes repeat the last.
template <class RowAt, class Size>
XSIMD_INLINE void load_columns(const RowAt& row, std::size_t first, std::size_t end, Size m,
                               Doubles* columns) {
  const double* rows[kLanes];
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    rows[lane] = row(first + lane < end ? first + lane : end - 1);
  for (std::size_t j = 0; j < m; ++j) columns[j] = gather_column(rows, j);
}

}  // namespace

template <>
void scalarize_rows<kIsa>(const Scalarizer& scalarizer, MatrixView weights,
                          std::span<const Index> chosen, MatrixView Z, double* out) {
  with_constant<2, 5>(Z.cols, [&](auto m) {
    Scratch<Doubles, 32> scratch(2 * m);
    Doubles *const z = scratch.data(), *const w = z + m;
    for (std::size_t j = 0; j < m; ++j) z[j] = Z(0, j);
    for (std::size_t first = 0; first < chosen.size(); first += kLanes) {
      load_columns([&](std::size_t i) { return weights.data + chosen[i] * std::size_t{m}; }, first,
                   chosen.size(), m, w);
      if (Z.rows > 1)
        load_columns([&](std::size_t i) { return Z.data + i * m; }, first, Z.rows, m, z);
      store(out + first, value_of(scalarizer, z, w, m));
    }
  });
}

template <>
void best_aligned_rows<kIsa>(MatrixView directions, MatrixView Z, Index* positions) {
  // Two vectors of rows lie across the lanes, and each direction is broadcast against them.
  with_constant<2, 5>(Z.cols, [&](auto m) {
    Scratch<Doubles, 32> scratch(2 * m);
    Doubles* const z = scratch.data();
    for (std::size_t first = 0; first < Z.rows; first += 2 * kLanes) {
      Doubles best[] = {-kInfinity, -kInfinity}, where[] = {0.0, 0.0}, position = 0.0;
      for (std::size_t v = 0; v < 2; ++v) {
        load_columns([&](std::size_t i) { return Z.data + i * m; }, first + v * kLanes, Z.rows, m,
                     z + v * m);
      }
      for (std::size_t k = 0; k < directions.rows; ++k, position += 1.0) {
        const double* direction = directions.data + k * m;
        for (std::size_t v = 0; v < 2; ++v) {
          Doubles dot = z[v * m] * direction[0];
          for (std::size_t j = 1; j < m; ++j) dot = fma(z[v * m + j], Doubles(direction[j]), dot);
          where[v] = select(dot > best[v], position, where[v]);
          best[v] = max(best[v], dot);
        }
      }
      alignas(64) double found[2 * kLanes];
      for (std::size_t v = 0; v < 2; ++v) store(found + v * kLanes, where[v]);
      for (std::size_t i = 0; i < 2 * kLanes && first + i < Z.rows; ++i) {
        positions[first + i] = static_cast<Index>(found[i]);
      }
    }
  });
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
