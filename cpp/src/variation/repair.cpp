#include "manyfront/repair.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/check.hpp"
#include "core/cholesky.hpp"
#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "manyfront/polytope.hpp"

namespace manyfront {
namespace {

constexpr double kOvershoot = 0.1;  // of a violated inequality, so that the step ends inside
constexpr std::size_t kSecants = 4;

// Squared distances and rows, without copies of the point itself.
std::vector<std::pair<double, Index>> nearest_others(MatrixView X, Row x, std::size_t count) {
  std::vector<std::pair<double, Index>> found;
  found.reserve(X.rows);
  for (Index i = 0; i < X.rows; ++i) {
    double gap = 0;
    for (std::size_t j = 0; j < x.size(); ++j) gap += (X(i, j) - x[j]) * (X(i, j) - x[j]);
    if (gap > 1e-28) found.emplace_back(gap, i);
  }
  const auto end = found.begin() + static_cast<std::ptrdiff_t>(std::min(count, found.size()));
  std::partial_sort(found.begin(), end, found.end());
  found.erase(end, found.end());
  return found;
}

// The least change that makes the slopes fit each of a few neighbours in turn, the nearest last.
Matrix corrected(MatrixView shared, MatrixView X, MatrixView C, Index row) {
  Matrix slopes(shared);
  std::vector<double> step(X.cols);
  auto neighbours = nearest_others(X, X.row(row), kSecants);
  std::ranges::reverse(neighbours);
  for (const auto& [gap, other] : neighbours) {
    for (std::size_t j = 0; j < X.cols; ++j) step[j] = X(other, j) - X(row, j);
    for (std::size_t k = 0; k < C.cols; ++k) {
      const double error = C(other, k) - C(row, k) - dot(slopes.row(k), step);
      if (std::abs(error) < 1e100) add_multiple(error / gap, step, slopes.row(k));
    }
  }
  return slopes;
}

// For models that contradict each other: half of the way to each in turn.
void approach(const Polytope& models, MutableRow x) {
  for (std::size_t k = 0; k < models.A.rows(); ++k) {
    const Row a = models.A.row(k);
    const double value = dot(a, x);
    const double factor = (std::clamp(value, models.lower[k], models.upper[k]) - value) / 2;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = std::clamp(x[j] + factor * a[j], 0.0, 1.0);
  }
}

}  // namespace

// By weighted least squares with a tiny ridge.
Matrix fitted_slopes(MatrixView X, MatrixView C, Index row) {
  require(C.rows == X.rows && row < X.rows, "C must have the constraints of each row of X");
  const std::size_t n = X.cols;
  const auto neighbors = nearest_others(X, X.row(row), 2 * n + 3);
  Matrix normal(n, n), slopes(C.cols, n);
  std::vector<double> step(n);
  for (const auto& [gap, other] : neighbors) {
    for (std::size_t j = 0; j < n; ++j) step[j] = X(other, j) - X(row, j);
    const double weight = 1 / gap;
    for (std::size_t i = 0; i < n; ++i)
      add_multiple(weight * step[i], step, normal.row(i).first(i + 1));
    for (std::size_t k = 0; k < C.cols; ++k) {
      if (const double change = C(other, k) - C(row, k); std::abs(change) < 1e100)
        add_multiple(weight * change, step, slopes.row(k));
    }
  }
  for (std::size_t j = 0; j < n; ++j) normal(j, j) += 1e-12 * static_cast<double>(2 * n + 3);
  cholesky_factor(normal.view());
  for (std::size_t k = 0; k < C.cols; ++k) cholesky_solve(normal, slopes.row(k));
  return slopes;
}

Matrix newton_steps(MatrixView X, MatrixView C, std::size_t n_ieq, std::span<const Index> rows,
                    MatrixView shared) {
  require(shared.rows == 0 || (shared.rows == C.cols && shared.cols == X.cols),
          "the slopes must have a row for each constraint");
  require(C.rows == X.rows && n_ieq <= C.cols, "C must have the constraints of each row of X");
  for (const Index row : rows) require(row < X.rows, "there is no row ", row);
  const Bounds cube{std::vector<double>(X.cols, 0), std::vector<double>(X.cols, 1)};
  Matrix moved(X, rows);
  InterruptMeter meter;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    meter.add(X.values().size() + X.cols * X.cols * (X.cols + C.cols));
    const Row x = X.row(rows[i]);
    Matrix slopes = shared.rows ? corrected(shared, X, C, rows[i]) : fitted_slopes(X, C, rows[i]);
    Polytope models{Matrix(0, X.cols), {}, {}};
    for (std::size_t k = 0; k < C.cols; ++k) {
      const MutableRow a = slopes.row(k);
      const double length = std::sqrt(dot(a, a)), distance = C(rows[i], k) / length;
      if (!std::isnormal(length) || !std::isfinite(distance)) continue;
      for (double& value : a) value /= length;
      const double limit = dot(a, x) - distance;
      models.A.append(a);
      models.lower.push_back(k < n_ieq ? -kInfinity : limit);
      models.upper.push_back(k < n_ieq ? limit - kOvershoot * std::max(distance, 0.0) : limit);
    }
    if (models.A.rows() == 0 || models.project(moved.row(i), cube.upper, cube)) continue;
    copy_row(x, moved.row(i));
    approach(models, moved.row(i));
  }
  return moved;
}

}  // namespace manyfront
