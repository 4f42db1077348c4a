#include "manyfront/subproblems.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "core/check.hpp"
#include "core/round_up.hpp"
#include "decomposition/kernels.hpp"
#include "manyfront/weights.hpp"
#include "models/elite.hpp"

namespace manyfront {
namespace {

constexpr double kReachShare = 0.999;

constexpr double kLeastWeight = 1e-15;  // of the largest

Matrix usable_weights(MatrixView weights, Scalarizer::Kind kind) {
  require_weights(weights, weights.cols);
  return kind == Scalarizer::Kind::pbi ? unit_rows(weights) : floored_rows(weights);
}

double squared_length(Row z) { return std::inner_product(z.begin(), z.end(), z.begin(), 0.0); }

// The squared distance from an axis over the reach along it. A little of the reach counts as
// distance, so that a solution on the axis still converges.
double axis_score(double reach, double squares) {
  return squares < kInfinity
             ? (squares - kReachShare * reach * reach) / (std::max(reach, 0.0) + 1e-9)
             : kInfinity;
}

}  // namespace

Subproblems::Subproblems(const Scalarizer& scalarizer, MatrixView weights)
    : scalarizer_(scalarizer),
      weights_(usable_weights(weights, scalarizer.kind)),
      blocks_(weights_) {
  require_valid(scalarizer);
}

PointBlocks Subproblems::blocks(std::span<const Index> which) const {
  PointBlocks some(n_obj());
  some.reserve(which.size());
  for (const Index subproblem : which) some.append(weights(subproblem));
  return some;
}

void Subproblems::values(const PointBlocks& which, Row z, double* out) const {
  MANYFRONT_DISPATCH(scalarize_point)(scalarizer_, which, z, out);
}

std::size_t Subproblems::improved(const PointBlocks& which, Row z, const double* limits,
                                  Index* positions, double* values) const {
  return MANYFRONT_DISPATCH(find_improved)(scalarizer_, which, z, limits, positions, values);
}

void Subproblems::own_values(MatrixView Z, double* out) const {
  MANYFRONT_DISPATCH(scalarize_rows)(scalarizer_, blocks_, Z, out);
}

ExtremeSubproblems::ExtremeSubproblems(MatrixView places) {
  require_weights(places, places.cols);
  for (Index axis = 0; axis < places.cols && places.rows >= 2 * places.cols; ++axis) {
    std::pair<double, Index> nearest{0, 0};
    for (Index i = 0; i < places.rows; ++i) {
      const Row place = places.row(i);
      nearest =
          std::max(nearest, {place[axis] / std::accumulate(place.begin(), place.end(), 0.0), i});
    }
    if (nearest.first < 0.9) continue;
    axes_.push_back(axis);
    subproblems_.push_back(nearest.second);
  }
  standings_.assign(axes_.size(), {kInfinity, kInfinity});
}

void ExtremeSubproblems::set(MatrixView Z, Row cv) {
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    const Row z = Z.row(subproblems_[k]);
    standings_[k] = {cv[subproblems_[k]], axis_score(z[axes_[k]], squared_length(z))};
  }
}

std::span<const Index> ExtremeSubproblems::offer(Row z, double cv) {
  won_.clear();
  const double squares = squared_length(z);
  for (std::size_t k = 0; k < axes_.size(); ++k) {
    const double reach = z[axes_[k]];  // most solutions lie plainly too far from the axis
    if (cv >= standings_[k].first && reach > 0 &&
        squares - reach * reach > 2 * standings_[k].second * (reach + 1e-9) + 1e-9)
      continue;
    const std::pair standing(cv, axis_score(z[axes_[k]], squares));
    if (standing >= standings_[k]) [[likely]]
      continue;
    standings_[k] = standing;
    won_.push_back(subproblems_[k]);
  }
  return won_;
}

ChebyshevElites::ChebyshevElites(MatrixView weights, std::size_t n_elite)
    : n_elite_(n_elite),
      padded_size_(round_up(weights.rows, kRoughPadding)),
      weights_(usable_weights(weights, Scalarizer::Kind::chebyshev)),
      Z_(weights.rows, weights.cols),
      cv_(weights.rows),
      rough_columns_(padded_size_ * weights.cols),
      rough_weights_(weights.cols),
      rough_values_(padded_size_),
      cutoffs_(weights.rows, 1.0f),
      elite_(padded_size_ + kRoughPadding),
      possible_(elite_.size()) {
  require(n_elite > 0 && n_elite <= size(), "cannot choose an elite of ", n_elite, " from ", size(),
          " solutions");
  for (std::size_t i = 0; i < size(); ++i) {
    const double largest = std::ranges::max(weights_.row(i));
    for (double& weight : weights_.row(i)) weight = std::max(weight / largest, kLeastWeight);
  }
}

void ChebyshevElites::set(Index solution, Row z, double cv) {
  cv_[solution] = cv;
  const double floor = cv > 0 ? kInfinity : 0;
  for (std::size_t j = 0; j < z.size(); ++j) {
    Z_(solution, j) = z[j];
    // Subnormal products would be slow.
    rough_columns_[j * padded_size_ + solution] =
        static_cast<float>(std::max(floor, z[j] < 1e-20 ? 0 : z[j]));
  }
}

std::span<const Index> ChebyshevElites::elite(Index subproblem) {
  std::ranges::copy(weights_.row(subproblem), rough_weights_.begin());
  MANYFRONT_DISPATCH(rough_chebyshev)({rough_columns_.data(), n_obj(), padded_size_},
                                      rough_weights_.data(), rough_values_.data());
  std::fill(rough_values_.begin() + size(), rough_values_.end(),
            std::numeric_limits<float>::quiet_NaN());
  const auto [n_sure, n_possible] = MANYFRONT_DISPATCH(shortlist_least)(
      rough_values_, n_elite_, cutoffs_[subproblem], elite_.data(), possible_.data());
  doubtful_.clear();
  for (const Index i : std::span(possible_).first(n_possible))
    doubtful_.emplace_back(cv_[i], value(Z_.row(i), subproblem), i);
  const std::size_t missing = n_elite_ - n_sure;
  std::ranges::partial_sort(doubtful_, doubtful_.begin() + missing);
  for (std::size_t i = 0; i < missing; ++i) elite_[n_sure + i] = std::get<Index>(doubtful_[i]);
  return std::span(elite_).first(n_elite_);
}

double ChebyshevElites::value(Row z, Index subproblem) const {
  double most = 0;
  for (std::size_t j = 0; j < z.size(); ++j) most = std::max(most, weights_(subproblem, j) * z[j]);
  return most;
}

bool ChebyshevElites::improves(Row z, double cv, Index own) const {
  return std::pair(cv, value(z, own)) <= std::pair(cv_[own], value(Z_.row(own), own));
}

Index ChebyshevElites::best_served(Row z, double cv) const {
  const auto gain = [&](Index i) {
    return std::pair(cv_[i] - cv, value(Z_.row(i), i) - value(z, i));
  };
  Index best = 0;
  for (Index i = 1; i < size(); ++i) best = gain(i) > gain(best) ? i : best;
  return best;
}

}  // namespace manyfront
