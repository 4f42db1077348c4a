#include "manyfront/gaussian_process.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "models/gaussian_kernels.hpp"
#include "models/lbfgs.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kMostModelled = 10'000;  // points, whose factor takes 800 MB
constexpr std::size_t kFactorRows = 240;       // between checks for an interrupt

// Of Student's t. Its long tails let a few variables matter far more, or less, than the rest.
constexpr double kFreedom = 2;
constexpr double kSignalSpread = 2;  // of the logarithm of a signal variance, about its start

void require_samples(MatrixView X, Row y, std::size_t dimension) {
  require(X.cols == dimension, "X must have ", dimension, " columns, got ", X.cols);
  require_finite_points(X, "X");
  require(y.size() == X.rows, "y has ", y.size(), " values, but X has ", X.rows, " rows");
  require_finite_points({y.data(), y.size(), 1}, "y");
}

std::vector<double> logarithms_of(const Correlation& correlation) {
  std::vector<double> logs = correlation.length_scales;
  logs.push_back(correlation.noise);
  for (double& value : logs) value = std::log(std::max(value, 1e-300));
  return logs;
}

// Also adds its derivatives by the logarithms to `gradient`.
double log_prior(const Correlation& correlation, const CorrelationPrior& prior,
                 MutableRow gradient) {
  const std::vector<double> logs = logarithms_of(correlation);
  const std::size_t d = logs.size() - 1;
  const double count = static_cast<double>(d);
  const double common = std::accumulate(logs.begin(), logs.end() - 1, 0.0) / count;
  const double far = (common - std::log(prior.length_scale)) / prior.common_spread;
  const double loud = (logs[d] - std::log(prior.noise)) / prior.noise_spread;
  double squares = far * far + loud * loud, mean_pull = 0;
  gradient[d] -= loud / prior.noise_spread;
  for (std::size_t j = 0; j < d; ++j) {
    const double own = (logs[j] - common) / prior.own_spread;
    const double pull = (kFreedom + 1) * own / (kFreedom + own * own) / prior.own_spread;
    squares += (kFreedom + 1) * std::log1p(own * own / kFreedom);
    gradient[j] -= pull + far / prior.common_spread / count;
    mean_pull += pull / count;
  }
  for (std::size_t j = 0; j < d; ++j) gradient[j] += mean_pull;
  return -squares / 2;
}

}  // namespace

GaussianProcess::GaussianProcess(MatrixView X, Row y, Correlation correlation)
    : correlation_(std::move(correlation)), caps_(X.cols, kInfinity), Z_(0, X.cols) {
  const auto& [scales, noise, smoothness, unordered, errors, signal] = correlation_;
  require(errors.empty() || errors.size() == X.rows, "expected ", X.rows, " error variances");
  for (const double value : errors) require_non_negative(value / signal, "an error variance");
  require_samples(X, y, X.cols);
  require(X.rows > 0, "X has no rows");
  require(scales.size() == X.cols, "expected ", X.cols, " length scales, got ", scales.size());
  for (const double scale : scales)
    require(scale > 0 && std::isfinite(scale), "a length scale must be above 0, got ", scale);
  require_non_negative(noise, "noise");
  require(smoothness == 1.5 || smoothness == 2.5 || smoothness == kInfinity,
          "smoothness must be 1.5, 2.5 or infinity, got ", smoothness);
  for (const Index j : unordered) {
    require(j < X.cols, "there is no column ", j, "; there are ", X.cols);
    caps_[j] = 1 / (scales[j] * scales[j]);
  }
  const auto [least, most] = std::ranges::minmax(y);
  offset_ = least / 2 + most / 2;
  unit_ = std::isnormal(most / 2 - least / 2) ? most / 2 - least / 2 : 1;
  extend(X, y);

  const std::vector<double> ones = whitened(1, 0);
  residual_ = whitened(0, 1);
  mean_ = dot(ones, residual_) / dot(ones, ones);
  for (std::size_t i = 0; i < size(); ++i) residual_[i] -= mean_ * ones[i];
  const double squares = dot(residual_, residual_);
  // Equal values say nothing about the variance.
  deviation_ = squares > 0 ? std::sqrt(squares / static_cast<double>(size())) : 1;
  if (!errors.empty()) deviation_ = std::sqrt(signal) / unit_;
}

GaussianProcess GaussianProcess::fitted(MatrixView X, Row y, Correlation start,
                                        const CorrelationPrior& prior, std::size_t iterations) {
  for (const double value :
       {prior.length_scale, prior.common_spread, prior.own_spread, prior.noise, prior.noise_spread})
    require(value > 0 && std::isfinite(value), "the prior's figures must be above 0, got ", value);
  if (iterations == 0) return {X, y, std::move(start)};
  const std::size_t d = start.length_scales.size();
  const bool has_errors = !start.error_variances.empty();
  const double usual_signal = start.signal;
  const auto model_at = [&](Row logs) {
    for (std::size_t j = 0; j < d; ++j) start.length_scales[j] = std::exp(logs[j]);
    start.noise = std::exp(logs[d]);
    if (has_errors) start.signal = std::exp(logs[d + 1]);
    return GaussianProcess(X, y, start);
  };
  const auto signal_score = [&](const GaussianProcess& model) {
    return std::log(model.correlation_.signal / usual_signal) / kSignalSpread;
  };
  const auto value_of = [&](const GaussianProcess& model) {
    return model.log_posterior(prior) - signal_score(model) * signal_score(model) / 2;
  };
  const auto gradient_of = [&](const GaussianProcess& model) {
    std::vector<double> diagonal(X.rows), gradient = model.likelihood_gradient(diagonal);
    log_prior(model.correlation_, prior, gradient);
    if (has_errors) gradient.back() -= signal_score(model) / kSignalSpread;
    return gradient;
  };
  std::vector<double> logs = logarithms_of(start);
  if (has_errors) logs.push_back(std::log(start.signal));
  return maximize(logs, model_at, value_of, gradient_of, iterations, 0.02);
}

GaussianProcess GaussianProcess::with_points(MatrixView X, Row y) const {
  require_samples(X, y, dimension());
  GaussianProcess larger = *this;
  larger.extend(X, y);
  larger.residual_ = larger.whitened(-mean_, 1);
  return larger;
}

void GaussianProcess::predict(MatrixView X, MutableRow mean, MutableRow deviation) const {
  require(X.cols == dimension(), "X must have ", dimension(), " columns, got ", X.cols);
  require_finite_points(X, "X");
  const Matrix queries = scaled(X);
  const double n = static_cast<double>(size());
  constexpr std::size_t kTogether = 96;  // whole panels on every SIMD path
  const auto predict_some = [&](std::size_t task) {
    const std::size_t first = task * kTogether, count = std::min(kTogether, X.rows - first);
    MANYFRONT_DISPATCH(explain)({Z_, caps_, correlation_.smoothness}, factor_, residual_,
                                queries.view().slice(first, count), &mean[first],
                                &deviation[first]);
  };
  parallel_for((X.rows + kTogether - 1) / kTogether, static_cast<double>(X.rows) * n * (n / 40 + 2),
               predict_some);
  for (std::size_t i = 0; i < X.rows; ++i) {
    mean[i] = offset_ + unit_ * (mean_ + mean[i]);
    deviation[i] = unit_ * (deviation_ * std::sqrt(std::max(1 - deviation[i], 1e-15)));
  }
}

void GaussianProcess::leave_one_out(MutableRow gaps, MutableRow variances) const {
  require(size() > 1, "leaving a value out needs at least two");
  likelihood_gradient(variances);
  std::vector<double> weights = residual_, ones = whitened(1, 0);
  const double total = dot(ones, ones);
  MANYFRONT_DISPATCH(solve_triangle)(factor_, true, weights);
  MANYFRONT_DISPATCH(solve_triangle)(factor_, true, ones);
  for (std::size_t i = 0; i < size(); ++i) {
    const double precision = std::max(variances[i] - ones[i] * ones[i] / total, 1e-100);
    gaps[i] = unit_ * weights[i] / precision;
    variances[i] = deviation() * deviation() / precision;
  }
}

Matrix GaussianProcess::slopes(MatrixView X) const {
  require(X.cols == dimension(), "X must have ", dimension(), " columns, got ", X.cols);
  std::vector<double> weights = residual_, gaps(X.cols);
  MANYFRONT_DISPATCH(solve_triangle)(factor_, true, weights);
  const Matrix queries = scaled(X);
  const double nu = correlation_.smoothness;
  Matrix found(X.rows, X.cols);
  for (std::size_t k = 0; k < X.rows; ++k) {
    for (std::size_t i = 0; i < size(); ++i) {
      for (std::size_t j = 0; j < X.cols; ++j) gaps[j] = Z_(i, j) - queries(k, j);
      double s = dot(gaps, gaps);
      for (const Index j : correlation_.unordered)
        s -= std::max(gaps[j] * gaps[j] - caps_[j], 0.0), gaps[j] = 0;
      const double a = nu > 3 ? s / 2 : std::sqrt(2 * nu * std::max(s, 0.0));
      const double factor = nu > 3 ? 1 : nu < 2 ? 3 : (1 + a) * 5 / 3;
      add_multiple(weights[i] * factor * std::exp(-a), gaps, found.row(k));
    }
    for (std::size_t j = 0; j < X.cols; ++j) found(k, j) *= unit_ / correlation_.length_scales[j];
  }
  return found;
}

double GaussianProcess::log_likelihood() const {
  double total = -dot(residual_, residual_) / (2 * deviation_ * deviation_);
  for (std::size_t i = 0; i < size(); ++i) total += std::log(factor_(i, i));
  const double each = std::log(unit_) + std::log(deviation_) + std::log(2 * std::numbers::pi) / 2;
  return total - static_cast<double>(size()) * each;
}

double GaussianProcess::log_posterior(const CorrelationPrior& prior) const {
  std::vector<double> unused(dimension() + 1);
  return log_likelihood() + log_prior(correlation_, prior, unused);
}

Matrix GaussianProcess::scaled(MatrixView X) const {
  Matrix Z(X);
  for (std::size_t i = 0; i < X.rows; ++i) {
    for (std::size_t j = 0; j < X.cols; ++j)
      Z(i, j) = std::clamp(Z(i, j) / correlation_.length_scales[j], -1e100, 1e100);
  }
  return Z;
}

void GaussianProcess::extend(MatrixView X, Row y) {
  const std::size_t first = size(), n = first + X.rows;
  require(n <= kMostModelled, "a Gaussian process takes at most ", kMostModelled, " points, got ",
          n);
  const Matrix more = scaled(X);
  for (std::size_t i = 0; i < X.rows; ++i) {
    Z_.append(more.row(i));
    y_.push_back((y[i] - offset_) / unit_);
  }
  const std::vector<double>& errors = correlation_.error_variances;
  std::vector<double> noise(n, correlation_.noise + kLeastNoise);
  for (std::size_t i = 0; i < errors.size(); ++i) noise[i] += errors[i] / correlation_.signal;
  Matrix factor(n, n);
  for (std::size_t i = 0; i < first; ++i) std::ranges::copy(factor_.row(i), &factor(i, 0));
  for (std::size_t start = first; start < n; start += kFactorRows) {
    poll_interrupt();
    const MatrixView Z = Z_.view().slice(0, std::min(start + kFactorRows, n));
    MANYFRONT_DISPATCH(extend_factor)({Z, caps_, correlation_.smoothness}, noise, start,
                                      factor.view());
  }
  factor_ = std::move(factor);
}

// factor^-1 (shift + factor * y_).
std::vector<double> GaussianProcess::whitened(double shift, double factor) const {
  std::vector<double> values = y_;
  for (double& value : values) value = shift + factor * value;
  MANYFRONT_DISPATCH(solve_triangle)(factor_, false, values);
  return values;
}

// Equation (5.9). What is at its best already, such as the mean, adds nothing.
std::vector<double> GaussianProcess::likelihood_gradient(MutableRow inverse_diagonal) const {
  std::vector<double> weights = residual_, gradient(dimension() + 1);
  for (double& value : weights) value /= deviation_;
  double by_signal = (dot(weights, weights) - static_cast<double>(size())) / 2;
  MANYFRONT_DISPATCH(solve_triangle)(factor_, true, weights);
  MANYFRONT_DISPATCH(correlation_gradient)({Z_, caps_, correlation_.smoothness}, factor_, weights,
                                           gradient, inverse_diagonal);
  gradient.back() *= correlation_.noise;
  const std::vector<double>& errors = correlation_.error_variances;
  for (std::size_t i = 0; i < errors.size(); ++i)
    by_signal -=
        (weights[i] * weights[i] - inverse_diagonal[i]) * errors[i] / correlation_.signal / 2;
  if (!errors.empty()) gradient.push_back(by_signal);
  return gradient;
}

}  // namespace manyfront
