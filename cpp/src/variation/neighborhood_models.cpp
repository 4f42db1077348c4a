#include "variation/neighborhood_models.hpp"

#include <algorithm>
#include <cmath>

#include "core/round_up.hpp"
#include "core/vectors.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kMostAxes = 3;
constexpr int kPowerIterations = 2;
constexpr double kAxisExtension = 0.4;  // of the length of an axis, at each end

// Of padded rows. Separate sums let the compiler use vectors.
double padded_dot(Row a, Row b) {
  double sums[4] = {};
  for (std::size_t j = 0; j < a.size(); j += 4) {
    for (std::size_t lane = 0; lane < 4; ++lane) sums[lane] += a[j + lane] * b[j + lane];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

}  // namespace

NeighborhoodModels::NeighborhoodModels(const Bounds& bounds)
    : widths_(bounds.size()),
      inverse_widths_(widths_),
      axis_(round_up(bounds.size(), std::size_t{4})),
      deviations_(0, axis_.size()) {
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    widths_[j] = bounds.upper[j] - bounds.lower[j];
    inverse_widths_[j] = std::isnormal(widths_[j]) ? 1 / widths_[j] : 0;
  }
}

void NeighborhoodModels::sample_gaussian(MatrixView X, std::span<const Index> rows, Random& random,
                                         MutableRow out) {
  centre(X, rows, out);
  const double spread = 2.2 * std::pow(0.4, random.uniform()) / std::sqrt(rows.size());
  std::ranges::fill(axis_, 0);
  for (std::size_t i = 0; i < rows.size(); ++i)
    add_multiple(spread * random.normal(), deviations_.row(i), axis_);
  for (std::size_t j = 0; j < out.size(); ++j) out[j] += axis_[j] * widths_[j];
}

void NeighborhoodModels::sample_manifold(MatrixView X, std::span<const Index> rows,
                                         std::size_t n_axes, Random& random, MutableRow out) {
  centre(X, rows, out);
  n_axes = std::min({n_axes, kMostAxes, out.size() - 1});
  for (std::size_t k = 0; k < n_axes; ++k) {
    remove_principal_axis(random);
    const auto [low, high] = std::ranges::minmax(places_);
    const double at =
        std::lerp(low, high, (1 + 2 * kAxisExtension) * random.uniform() - kAxisExtension);
    for (std::size_t j = 0; j < out.size(); ++j) out[j] += at * axis_[j] * widths_[j];
  }
  const Row rest = deviations_.view().values();
  const auto freedom = static_cast<double>((rows.size() - 1 - n_axes) * (out.size() - n_axes));
  const double reach =
      std::sqrt(12 * padded_dot(rest, rest) / freedom) * (1 - 0.4 * random.uniform());
  for (std::size_t j = 0; j < out.size(); ++j)
    out[j] += reach * (random.uniform() - 0.5) * widths_[j];
}

// Differences from the first row keep a value that all rows share exact, such as one on a bound.
void NeighborhoodModels::centre(MatrixView X, std::span<const Index> rows, MutableRow mean) {
  const Row first = X.row(rows[0]);
  const double share = 1 / static_cast<double>(rows.size());
  deviations_.resize(rows.size());
  std::ranges::fill(axis_, 0);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row x = X.row(rows[i]);
    const MutableRow deviation = deviations_.row(i);
    for (std::size_t j = 0; j < x.size(); ++j)
      deviation[j] = (x[j] - first[j]) * inverse_widths_[j];
    add_multiple(share, deviation, axis_);
  }
  for (std::size_t i = 0; i < rows.size(); ++i) add_multiple(-1, axis_, deviations_.row(i));
  for (std::size_t j = 0; j < mean.size(); ++j) mean[j] = first[j] + axis_[j] * widths_[j];
}

// Leaves the axis in axis_, and the rows' places along it in places_.
void NeighborhoodModels::remove_principal_axis(Random& random) {
  places_.resize(deviations_.rows());
  for (double& place : places_) place = random.uniform() - 0.5;
  for (int round = 0; round <= kPowerIterations; ++round) {
    std::ranges::fill(axis_, 0);
    for (std::size_t i = 0; i < places_.size(); ++i)
      add_multiple(places_[i], deviations_.row(i), axis_);
    const double factor = 1 / std::sqrt(padded_dot(axis_, axis_) + 1e-300);
    for (double& value : axis_) value *= factor;
    for (std::size_t i = 0; i < places_.size(); ++i)
      places_[i] = padded_dot(axis_, deviations_.row(i));
  }
  for (std::size_t i = 0; i < places_.size(); ++i)
    add_multiple(-places_[i], axis_, deviations_.row(i));
}

}  // namespace manyfront
