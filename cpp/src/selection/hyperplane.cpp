#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "manyfront/normalization.hpp"

namespace manyfront {
namespace {

// Where the plane through the rows meets the axes, unless they span none that meets them all.
std::optional<std::vector<double>> intercepts_of(Matrix rows) {
  const std::size_t m = rows.cols();
  std::vector<double> plane(m, 1.0);
  for (std::size_t j = 0; j < m; ++j) {  // Gauss-Jordan elimination
    std::size_t pivot = j;
    for (std::size_t i = j; i < m; ++i)
      pivot = std::abs(rows(i, j)) > std::abs(rows(pivot, j)) ? i : pivot;
    if (!(std::abs(rows(pivot, j)) > 1e-9)) return {};
    std::ranges::swap_ranges(rows.row(j), rows.row(pivot));
    std::swap(plane[j], plane[pivot]);
    for (std::size_t i = 0; i < m; ++i) {
      const double factor = i == j ? 0 : rows(i, j) / rows(j, j);
      for (std::size_t k = j; k < m; ++k) rows(i, k) -= factor * rows(j, k);
      plane[i] -= factor * plane[j];
    }
  }
  for (std::size_t j = 0; j < m; ++j) {
    plane[j] = rows(j, j) / plane[j];
    if (!(plane[j] > 1e-6)) return {};
  }
  return plane;
}

// The rows with the least achievement scalarizing function for each axis. Values under 1e-3 count
// as on the axis, or a far-out row that is barely nearer to it would beat a converged one.
std::vector<Index> nearest_to_axes(const Matrix& Z) {
  std::vector<Index> rows(Z.cols(), 0);
  std::vector<double> least(Z.cols(), kInfinity);
  for (Index i = 0; i < Z.rows(); ++i) {
    double largest = 0, second = 0;
    for (const double value : Z.row(i)) {
      second = std::max(second, std::min(largest, value));
      largest = std::max(largest, value);
    }
    for (std::size_t j = 0; j < Z.cols(); ++j) {
      const double off_axis = Z(i, j) == largest ? second : largest;
      const double achievement = std::max(Z(i, j), off_axis < 1e-3 ? 0 : 1e6 * off_axis);
      if (achievement >= least[j]) continue;
      least[j] = achievement;
      rows[j] = i;
    }
  }
  return rows;
}

}  // namespace

HyperplaneNormalization::HyperplaneNormalization(std::size_t m, const Scaling& scaling)
    : fixed_(scaling.is_fixed()), ideal_(m, kInfinity), factor_(m, 1.0), extremes_(0, m) {
  if (!fixed_) return;
  set_extent(scaling.extent(m));
  ideal_ = scaling.ideal;
}

Matrix HyperplaneNormalization::fit(Matrix F) {
  const std::size_t n = F.rows(), m = F.cols();
  std::vector<double> worst(m, -kInfinity);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < m; ++j) {
      ideal_[j] = std::min(ideal_[j], F(i, j));
      worst[j] = std::max(worst[j], F(i, j));
    }
  }
  if (fixed_) return map(std::move(F));
  if (!has_extent_) set_extent(front_extent(F, ideal_));
  for (std::size_t i = 0; i < extremes_.rows(); ++i) F.append(extremes_.row(i));
  extremes_ = Matrix(F, nearest_to_axes(map(F)));
  F.resize(n);

  auto extent = intercepts_of(map(extremes_));
  for (std::size_t j = 0; extent && j < m; ++j) {
    (*extent)[j] = std::min((*extent)[j] / factor_[j], worst[j] - ideal_[j]);
  }
  set_extent(extent ? *extent : front_extent(F, ideal_));
  return map(std::move(F));
}

Matrix HyperplaneNormalization::map(Matrix F) const {
  for (std::size_t i = 0; i < F.rows(); ++i) {
    for (std::size_t j = 0; j < F.cols(); ++j) F(i, j) = (F(i, j) - ideal_[j]) * factor_[j];
  }
  return F;
}

void HyperplaneNormalization::set_extent(Row extent) {
  has_extent_ = true;
  for (std::size_t j = 0; j < extent.size(); ++j) {
    const bool is_constant = !fixed_ && factor_[j] == 1 && is_rounding(extent[j], ideal_[j]);
    if (std::isnormal(extent[j]) && !is_constant) factor_[j] = 1 / extent[j];
  }
}

}  // namespace manyfront
