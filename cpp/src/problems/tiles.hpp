// Evaluation of a formula on as many rows at once as a vector has lanes.
#pragma once

#include "core/simd_math.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront::MANYFRONT_ISA {

inline void store_tile(Tile tile, MutableMatrixView rows) {
  for (std::size_t j = 0; j < rows.cols; ++j) {
    alignas(64) double column[kLanes];
    store(column, tile[j]);
    for (std::size_t i = 0; i < rows.rows; ++i) rows(i, j) = column[i];
  }
}

/// Calls formula(x, f, g) on each tile of rows. It may overwrite x.
template <class Formula>
void evaluate_tiles(MatrixView X, MutableMatrixView F, MutableMatrixView G,
                    const Formula& formula) {
  Scratch<Doubles, 128> scratch(X.cols + F.cols + G.cols);
  const Tile x(scratch.data(), X.cols);
  const Tile f(x.data() + X.cols, F.cols);
  const Tile g(f.data() + F.cols, G.cols);
  for (std::size_t first = 0; first < X.rows; first += kLanes) {
    const std::size_t count = X.rows - first < kLanes ? X.rows - first : kLanes;
    load_tile(X.slice(first, count), x);
    formula(x, f, g);
    store_tile(f, F.slice(first, count));
    store_tile(g, G.slice(first, count));
  }
}

template <class Term>
Doubles sum_over(Tile values, const Term& term) {
  Doubles total = 0.0;
  for (const Doubles& value : values) total += term(value);
  return total;
}

inline Doubles sum(Tile values) {
  return sum_over(values, [](Doubles value) { return value; });
}

/// 1 / n, for dividing by multiplication.
inline double reciprocal(std::size_t n) { return 1.0 / static_cast<double>(n); }

/// The form shared by the fronts of DTLZ and WFG, from the first m - 1 elements of x:
/// f[m-1-i] = scale * along(x[0]) * ... * along(x[i-1]) * across(x[i]), and f[0] has no across.
template <class Along, class Across>
void product_shape(Tile x, Doubles scale, Tile f, const Along& along, const Across& across) {
  const std::size_t m = f.size();
  for (std::size_t i = 0; i + 1 < m; ++i) {
    f[m - 1 - i] = scale * across(x[i]);
    scale *= along(x[i]);
  }
  f[0] = scale;
}

inline void linear_shape(Tile x, Doubles scale, Tile f) {
  product_shape(x, scale, f, [](Doubles v) { return v; }, [](Doubles v) { return 1.0 - v; });
}

}  // namespace manyfront::MANYFRONT_ISA
