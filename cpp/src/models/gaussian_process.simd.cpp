// Each kernel works on panels: a few vectors of columns of a matrix, with one point per lane.
#include <cmath>

#include "core/simd_math.hpp"
#include "models/gaussian_kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

constexpr std::size_t kPanelVectors = 3, kPanelWidth = kPanelVectors * kLanes;
constexpr std::size_t kTileRows = 4;  // with three vectors, the sums fill 12 of 16 registers

class Panel {
 public:
  explicit Panel(std::size_t rows) : values_(rows * kPanelWidth) {}
  double* row(std::size_t i) { return &values_[i * kPanelWidth]; }
  Doubles get(std::size_t i, std::size_t v) { return load(row(i) + v * kLanes); }
  void set(std::size_t i, std::size_t v, Doubles values) { store(row(i) + v * kLanes, values); }

  // Row j gets column j of the points from `first` on. Spare lanes repeat the last point.
  void transpose(MatrixView points, std::size_t first) {
    for (std::size_t lane = 0; lane < kPanelWidth; ++lane) {
      const std::size_t i = first + lane < points.rows ? first + lane : points.rows - 1;
      for (std::size_t j = 0; j < points.cols; ++j) row(j)[lane] = points(i, j);
    }
  }

 private:
  Vector<double> values_;
};

// The correlation at a squared distance s, or with kSlope, -2 times its derivative by s. It never
// falls so low that products become subnormal.
template <bool kSlope>
XSIMD_INLINE Doubles matern(Doubles s, double smoothness) {
  if (smoothness > 3) return exp_moderate(max(-0.5 * s, Doubles(-100.0)));
  const Doubles a = min(sqrt(2 * smoothness * s), Doubles(100.0)), decay = exp_moderate(-a);
  if (smoothness < 2) return (kSlope ? Doubles(3.0) : 1.0 + a) * decay;
  return (kSlope ? (1.0 + a) * (5.0 / 3)
                 : fma(a, fma(a, Doubles(1.0 / 3), Doubles(1.0)), Doubles(1.0))) *
         decay;
}

XSIMD_INLINE Doubles squared_gap(const ScaledPoints& points, std::size_t i, std::size_t j,
                                 Doubles others) {
  const Doubles gap = others - points.Z(i, j);
  return min(gap * gap, Doubles(points.caps[j]));
}

// Between the points from `first` to `end` and those of `others`.
template <bool kSlope>
void correlate(const ScaledPoints& points, std::size_t first, std::size_t end, Panel& others,
               Panel& out) {
  for (std::size_t i = first; i < end; ++i) {
    Doubles sums[kPanelVectors] = {0.0, 0.0, 0.0};
    for (std::size_t j = 0; j < points.Z.cols; ++j) {
      for (std::size_t v = 0; v < kPanelVectors; ++v)
        sums[v] += squared_gap(points, i, j, others.get(j, v));
    }
    for (std::size_t v = 0; v < kPanelVectors; ++v) out.set(i, v, sums[v]);
  }
  for (std::size_t i = first; i < end; ++i) {
    for (std::size_t v = 0; v < kPanelVectors; ++v)
      out.set(i, v, matern<kSlope>(out.get(i, v), points.smoothness));
  }
}

// Solves kRows rows by substitution. Forwards they begin at `at`, and the rows from `first` to
// there are solved. Backwards they go down from `at`, and those above it up to `end` are solved.
template <std::size_t kRows, bool kBackwards>
XSIMD_INLINE void solve_tile(MatrixView L, std::size_t first, std::size_t end, std::size_t at,
                             Panel& panel) {
  const auto row = [&](std::size_t r) { return kBackwards ? at - r : at + r; };
  const auto entry = [&](std::size_t i, std::size_t j) { return kBackwards ? L(j, i) : L(i, j); };
  Doubles sums[kRows][kPanelVectors];
  for (std::size_t r = 0; r < kRows; ++r) {
    for (std::size_t v = 0; v < kPanelVectors; ++v) sums[r][v] = panel.get(row(r), v);
  }
  for (std::size_t j = kBackwards ? at + 1 : first; j < (kBackwards ? end : at); ++j) {
    const Doubles solved[] = {panel.get(j, 0), panel.get(j, 1), panel.get(j, 2)};
    for (std::size_t r = 0; r < kRows; ++r) {
      const Doubles factor = entry(row(r), j);
      for (std::size_t v = 0; v < kPanelVectors; ++v)
        sums[r][v] = fnma(factor, solved[v], sums[r][v]);
    }
  }
  for (std::size_t r = 0; r < kRows; ++r) {
    for (std::size_t v = 0; v < kPanelVectors; ++v) panel.set(row(r), v, sums[r][v]);
  }
  for (std::size_t r = 0; r < kRows; ++r) {
    for (std::size_t v = 0; v < kPanelVectors; ++v) {
      Doubles sum = panel.get(row(r), v);
      for (std::size_t q = 0; q < r; ++q)
        sum = fnma(Doubles(entry(row(r), row(q))), panel.get(row(q), v), sum);
      panel.set(row(r), v, sum * L(row(r), row(r)));
    }
  }
}

template <bool kBackwards>
void solve_panel(MatrixView L, std::size_t first, std::size_t end, Panel& panel) {
  std::size_t done = 0;
  const auto next = [&] { return kBackwards ? end - 1 - done : first + done; };
  for (; done + kTileRows <= end - first; done += kTileRows)
    solve_tile<kTileRows, kBackwards>(L, first, end, next(), panel);
  for (; done < end - first; ++done) solve_tile<1, kBackwards>(L, first, end, next(), panel);
}

}  // namespace

template <>
void extend_factor<kIsa>(const ScaledPoints& points, Row noise, std::size_t first,
                         MutableMatrixView L) {
  const std::size_t n = points.Z.rows;
  Panel others(points.Z.cols), panel(n);
  for (std::size_t start = first; start < n; start += kPanelWidth) {
    const std::size_t end = start + kPanelWidth < n ? start + kPanelWidth : n;
    others.transpose(points.Z, start);
    correlate<false>(points, 0, end, others, panel);
    solve_panel<false>(L, 0, start, panel);
    for (std::size_t i = start; i < end; ++i) {
      for (std::size_t j = 0; j < i; ++j) L(i, j) = panel.row(j)[i - start];
      L(i, i) = 1;
      solve_tile<1, false>(L, 0, end, i, panel);
      // Without rounding errors, no pivot would be less than the noise.
      const double pivot = panel.row(i)[i - start];
      L(i, i) = 1 / std::sqrt((pivot > 0 ? pivot : 0) + noise[i]);
      for (std::size_t v = 0; v < kPanelVectors; ++v) panel.set(i, v, panel.get(i, v) * L(i, i));
    }
  }
}

template <>
void solve_triangle<kIsa>(MatrixView L, bool is_transposed, MutableRow values) {
  Panel panel(L.rows);
  for (std::size_t i = 0; i < L.rows; ++i) {
    for (std::size_t v = 0; v < kPanelVectors; ++v) panel.set(i, v, values[i]);
  }
  (is_transposed ? solve_panel<true> : solve_panel<false>)(L, 0, L.rows, panel);
  for (std::size_t i = 0; i < L.rows; ++i) values[i] = panel.row(i)[0];
}

template <>
void explain<kIsa>(const ScaledPoints& points, MatrixView L, Row residual, MatrixView queries,
                   double* shifts, double* explained) {
  Panel others(queries.cols), panel(L.rows), sums(2);
  for (std::size_t first = 0; first < queries.rows; first += kPanelWidth) {
    others.transpose(queries, first);
    correlate<false>(points, 0, L.rows, others, panel);
    solve_panel<false>(L, 0, L.rows, panel);
    for (std::size_t v = 0; v < kPanelVectors; ++v) {
      Doubles shift = 0.0, square = 0.0;
      for (std::size_t i = 0; i < L.rows; ++i) {
        shift = fma(panel.get(i, v), Doubles(residual[i]), shift);
        square = fma(panel.get(i, v), panel.get(i, v), square);
      }
      sums.set(0, v, shift);
      sums.set(1, v, square);
    }
    for (std::size_t lane = 0; lane < kPanelWidth && first + lane < queries.rows; ++lane) {
      shifts[first + lane] = sums.row(0)[lane];
      explained[first + lane] = sums.row(1)[lane];
    }
  }
}

template <>
void correlation_gradient<kIsa>(const ScaledPoints& points, MatrixView L, Row w,
                                MutableRow gradient, MutableRow diagonal) {
  const std::size_t n = L.rows, d = points.Z.cols;
  Panel others(d), inverse(n), slopes(n), own(1);
  for (double& value : gradient) value = 0;
  for (std::size_t first = 0; first < n; first += kPanelWidth) {
    for (std::size_t i = first; i < n; ++i) {
      for (std::size_t v = 0; v < kPanelVectors; ++v) inverse.set(i, v, 0.0);
      if (i - first < kPanelWidth) inverse.row(i)[i - first] = 1;
    }
    solve_panel<false>(L, first, n, inverse);
    solve_panel<true>(L, first, n, inverse);
    for (std::size_t i = first; i < n && i < first + kPanelWidth; ++i) {
      diagonal[i] = inverse.row(i)[i - first];
      gradient[d] += (w[i] * w[i] - diagonal[i]) / 2;
    }

    others.transpose(points.Z, first);
    own.transpose({w.data(), n, 1}, first);
    correlate<true>(points, first, n, others, slopes);
    for (std::size_t i = first; i < n; ++i) {
      for (std::size_t v = 0; v < kPanelVectors;
           ++v) {  // each pair counts once, below the diagonal
        const Doubles column = lane_numbers() + static_cast<double>(first + v * kLanes);
        const Doubles weight = fms(own.get(0, v), Doubles(w[i]), inverse.get(i, v));
        slopes.set(i, v,
                   select(column < Doubles(static_cast<double>(i)), weight * slopes.get(i, v),
                          Doubles(0.0)));
      }
    }
    for (std::size_t j = 0; j < d; ++j) {
      Doubles sums[kPanelVectors] = {0.0, 0.0, 0.0};
      for (std::size_t i = first; i < n; ++i) {
        for (std::size_t v = 0; v < kPanelVectors; ++v)
          sums[v] = fma(slopes.get(i, v), squared_gap(points, i, j, others.get(j, v)), sums[v]);
      }
      gradient[j] += reduce_add(sums[0] + sums[1] + sums[2]);
    }
  }
}

}  // namespace manyfront
