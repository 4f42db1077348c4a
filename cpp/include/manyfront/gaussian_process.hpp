// Gaussian-process regression: Rasmussen and Williams, Gaussian Processes for Machine Learning,
// 2006.
#pragma once

#include <cstddef>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// A Matern correlation with a length scale for each column.
struct Correlation {
  std::vector<double> length_scales;
  double noise = 1e-6;      ///< its variance, as a share of the signal's
  double smoothness = 2.5;  ///< 1.5, 2.5, or infinity for the squared exponential
  /// Columns of whole numbers without an order, in which all different values lie 1 apart.
  std::vector<Index> unordered = {};
  /// The known variance of each value's error, which adds to the noise. With those, the `signal`,
  /// which is the function's variance, is a hyperparameter too.
  std::vector<double> error_variances = {};
  double signal = 1;
};

/// Distributions of the hyperparameters' logarithms: normal, but for a length scale's own part.
struct CorrelationPrior {
  double length_scale = 1;   ///< the median of the length scales' geometric mean
  double common_spread = 1;  ///< the deviation of that mean
  double own_spread = 1;     ///< the scale of Student's t for each one's offset
  double noise = 1e-6;       ///< the median
  double noise_spread = 4;
};

/// Its constant mean is that of the greatest likelihood, and so is its signal variance unless the
/// values have known errors.
///
/// For n points in d columns it holds O(n^2) numbers, and is built in O(n^2 (n + d)). Adding a
/// point and predicting at one each cost O(n (n + d)).
class GaussianProcess {
 public:
  /// This is added to the noise, which keeps the factorisation stable.
  static constexpr double kLeastNoise = 1e-11;

  GaussianProcess(MatrixView X, Row y, Correlation correlation);

  /// With the length scales and the noise of the greatest posterior density, as found by at most
  /// so many `iterations` of L-BFGS from `start`.
  static GaussianProcess fitted(MatrixView X, Row y, Correlation start,
                                const CorrelationPrior& prior, std::size_t iterations);

  /// Conditioned on more points, with the same hyperparameters, mean and variance.
  GaussianProcess with_points(MatrixView X, Row y) const;
  /// The mean and the standard deviation of the function, without noise, at each row.
  void predict(MatrixView X, MutableRow mean, MutableRow deviation) const;

  /// For each value: how far it lies from the prediction by all others, and that gap's variance.
  /// The mean is estimated anew (Dubrule 1983). It costs O(n^3).
  void leave_one_out(MutableRow gaps, MutableRow variances) const;

  /// The gradient of the mean at each row, in O(n (n + rows d)). It is 0 in unordered columns.
  Matrix slopes(MatrixView X) const;

  double log_likelihood() const;
  /// That of the prior is added, but for a constant.
  double log_posterior(const CorrelationPrior& prior) const;

  const Correlation& correlation() const { return correlation_; }
  std::size_t size() const { return Z_.rows(); }
  std::size_t dimension() const { return Z_.cols(); }
  double mean() const { return offset_ + unit_ * mean_; }
  double deviation() const { return unit_ * deviation_; }

 private:
  Matrix scaled(MatrixView X) const;
  void extend(MatrixView X, Row y);
  std::vector<double> whitened(double shift, double factor) const;
  std::vector<double> likelihood_gradient(MutableRow inverse_diagonal) const;

  Correlation correlation_;
  std::vector<double> caps_;  // the greatest squared distance in each column of Z_
  Matrix Z_;                  // the points over their length scales
  Matrix factor_;             // Cholesky's, with the reciprocals of its diagonal
  double offset_ = 0, unit_ = 1;
  std::vector<double> y_;  // (y - offset_) / unit_
  double mean_ = 0, deviation_ = 1;
  std::vector<double> residual_;  // factor^-1 (y_ - mean_)
};

}  // namespace manyfront
