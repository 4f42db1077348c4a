// Evaluation of a formula on as many rows at once as a vector has lanes.
#pragma once

#include "core/simd_math.hpp"
#include "problems/kernels.hpp"

namespace manyfront::MANYFRONT_ISA {

/// The columns of up to kLanes rows: element j holds column j, one row per lane.
using Tile = std::span<Doubles>;

/// Transposes kLanes vectors by swapping ever larger blocks. (xsimd's own goes through memory.)
template <std::size_t kStep = 1>
XSIMD_INLINE void transpose_square(Doubles* rows) {
#if XSIMD_WITH_EMULATED  // xsimd 14's generic shuffle mistakes the first step for a zip
  xsimd::transpose(rows, rows + kLanes);
#else
  if constexpr (kStep < kLanes) {
    [&]<std::uint64_t... k>(std::integer_sequence<std::uint64_t, k...>) {
      using Arch = Doubles::arch_type;
      using Low =
          xsimd::batch_constant<std::uint64_t, Arch, (k & kStep ? kLanes + k - kStep : k)...>;
      using High =
          xsimd::batch_constant<std::uint64_t, Arch, (k & kStep ? kLanes + k : k + kStep)...>;
      const Doubles swapped[] = {k & kStep ? shuffle(rows[k ^ kStep], rows[k], High{})
                                           : shuffle(rows[k], rows[k ^ kStep], Low{})...};
      ((rows[k] = swapped[k]), ...);
    }(std::make_integer_sequence<std::uint64_t, kLanes>{});
    transpose_square<2 * kStep>(rows);
  }
#endif
}

/// Calls visit(j) for squares of kLanes columns from j on that cover them all; the last may
/// overlap.
template <class Visit>
void for_each_square(std::size_t cols, const Visit& visit) {
  for (std::size_t j = 0; j < cols; j += kLanes) visit(j + kLanes < cols ? j : cols - kLanes);
}

/// Spare lanes repeat the last row, so they hold valid input.
inline void load_tile(MatrixView rows, Tile tile) {
  if (rows.rows == 1) {
    for (std::size_t j = 0; j < rows.cols; ++j) tile[j] = rows.data[j];
  } else if (rows.rows == kLanes && rows.cols >= kLanes) {
    for_each_square(rows.cols, [&](std::size_t j) {
      Doubles square[kLanes];
      for (std::size_t i = 0; i < kLanes; ++i) square[i] = load(&rows(i, j));
      transpose_square(square);
      for (std::size_t i = 0; i < kLanes; ++i) tile[j + i] = square[i];
    });
  } else {
    load_columns(rows, 0, rows.cols, tile.data());
  }
}

inline void store_tile(Tile tile, MutableMatrixView rows) {
  if (rows.rows == kLanes && rows.cols >= kLanes) {
    return for_each_square(rows.cols, [&](std::size_t j) {
      Doubles square[kLanes];
      for (std::size_t i = 0; i < kLanes; ++i) square[i] = tile[j + i];
      transpose_square(square);
      for (std::size_t i = 0; i < kLanes; ++i) store(&rows(i, j), square[i]);
    });
  }
  const double* values = reinterpret_cast<const double*>(tile.data());
  for (std::size_t j = 0; j < rows.cols; ++j) {
    if (rows.rows == kLanes) {
      for (std::size_t i = 0; i < kLanes; ++i) rows(i, j) = values[j * kLanes + i];
    } else {
      for (std::size_t i = 0; i < rows.rows; ++i) rows(i, j) = values[j * kLanes + i];
    }
  }
}

/// Calls formula(x, f, g) on each tile of rows; it may overwrite x. Stops and returns false at a
/// row outside the bounds.
template <class Formula>
bool evaluate_tiles(const Batch& batch, const Formula& formula) {
  const auto& [X, F, G, lower, upper] = batch;
  Scratch<Doubles, 128> scratch(X.cols + F.cols + G.cols);
  const Tile x(scratch.data(), X.cols);
  const Tile f(x.data() + X.cols, F.cols);
  const Tile g(f.data() + F.cols, G.cols);
  for (std::size_t first = 0; first < X.rows; first += kLanes) {
    const std::size_t count = X.rows - first < kLanes ? X.rows - first : kLanes;
    if (first + 24 + kLanes <= X.rows) prefetch(X.slice(first + 24, kLanes).values());
    load_tile(X.slice(first, count), x);
    Mask above(true), below(true);
    for (std::size_t j = 0; j < X.cols; ++j) {
      above = and_less_equal(above, lower[j], x[j]);
      below = and_less_equal(below, x[j], upper[j]);
    }
    const Mask inside = above & below;
    if (!xsimd::all(inside)) return false;
    formula(x, f, g);
    store_tile(f, F.slice(first, count));
    store_tile(g, G.slice(first, count));
  }
  return true;
}

template <class Term>
Doubles sum_over(Tile values, const Term& term) {
  Doubles total = 0.0, other = 0.0;  // two chains, to hide the latency of addition
  for (const Doubles& value : values) other = std::exchange(total, other) + term(value);
  return total + other;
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

inline void sphere_shape(Tile x, Doubles radius, Tile f) {
  product_shape(
      x, radius, f, [](Doubles v) { return cos_quarter(v); },
      [](Doubles v) { return sin_quarter(v); });
}

/// The first objective of ZDT6, which lies near 1 for most x.
inline Doubles crowded_position(Doubles x) {
  return 1.0 - exp_moderate(-4.0 * x) * whole_power(sin_turns(3.0 * x), 6);
}

}  // namespace manyfront::MANYFRONT_ISA
