// The update of the cross-entropy method, with independent truncated normal distributions.
// Equation numbers are those of Giagkiozis, Purshouse and Fleming 2012.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

struct Smoothing {
  double alpha = 0.9, beta = 0.9, q = 7;
  /// Whether an estimate is blended with the smoothed value before it, as in (26), or with the
  /// estimate before it, as in lines 13 and 14 of Algorithm 1.
  bool recursive = true;
};

/// A mean and a deviation for each variable, for each of several distributions.
class CrossEntropyModel {
 public:
  /// `means` has a row per distribution, within the bounds. All start with the same deviations.
  CrossEntropyModel(Bounds bounds, MatrixView means, Row deviations, const Smoothing& smoothing);

  /// Moves a distribution towards some rows of X, by (24) to (27) with equal likelihood ratios.
  /// There must be at least one such row, and they must lie within the bounds. O(n_var rows).
  void update(std::size_t distribution, MatrixView X, std::span<const Index> elite);

  /// Moves every distribution towards all rows of `elite`, after checking them.
  void update_all(MatrixView elite);

  void sample(std::size_t distribution, Random& random, MutableRow x) const;

  MatrixView means() const { return means_; }
  MatrixView deviations() const { return deviations_; }
  const Bounds& bounds() const { return bounds_; }

 private:
  double beta_at(std::size_t step);

  Bounds bounds_;
  Smoothing smoothing_;
  Matrix means_, deviations_;
  Matrix last_means_, last_deviations_;  // the estimates, unless the smoothing is recursive
  std::vector<std::size_t> steps_;
  std::vector<double> scale_, mean_, deviation_;
  std::size_t last_step_ = 0;
  double last_beta_ = 0;
};

}  // namespace manyfront
