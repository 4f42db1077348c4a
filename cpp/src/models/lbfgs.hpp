// L-BFGS (Liu and Nocedal 1989) with a backtracking line search, for the logarithms of a few
// hyperparameters.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <vector>

#include "core/vectors.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

class CurvatureMemory {
 public:
  /// Takes a step, and the fall of the gradient along it.
  void add(std::vector<double> step, std::vector<double> fall) {
    const double curvature = dot(step, fall);
    if (!(curvature > 1e-10)) return;
    if (pairs_.size() == 12) pairs_.pop_back();
    pairs_.push_front({std::move(step), std::move(fall), curvature, 0});
  }

  /// The step to the top of the quadratic model.
  std::vector<double> ascent(std::vector<double> q) {
    for (Pair& pair : pairs_)
      add_multiple(-(pair.share = dot(pair.step, q) / pair.curvature), pair.fall, q);
    const double scale = pairs_.empty() ? 1 / std::max(std::sqrt(dot(q, q)), 2.0)
                                        : pairs_[0].curvature / dot(pairs_[0].fall, pairs_[0].fall);
    for (double& value : q) value *= scale;
    for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair)
      add_multiple(pair->share - dot(pair->fall, q) / pair->curvature, pair->step, q);
    return q;
  }

 private:
  struct Pair {
    std::vector<double> step, fall;
    double curvature, share;
  };
  std::deque<Pair> pairs_;  // the latest first
};

/// Returns model_at(x) for the best x found. It stops once a step promises less than `tolerance`.
template <class ModelAt, class Value, class Gradient>
auto maximize(std::vector<double> x, const ModelAt& model_at, const Value& value_of,
              const Gradient& gradient_of, std::size_t iterations, double tolerance) {
  constexpr double kLongestStep = 2;
  auto model = model_at(x);
  CurvatureMemory memory;
  std::vector<double> step, before;
  for (std::size_t iteration = 0; iteration < iterations; ++iteration) {
    const std::vector<double> gradient = gradient_of(model);
    for (std::size_t j = 0; j < before.size(); ++j) before[j] -= gradient[j];
    memory.add(step, before);
    step = memory.ascent(before = gradient);

    double longest = kLongestStep;
    for (const double value : step) longest = std::max(longest, std::abs(value));
    for (double shrinking = kLongestStep / longest;; shrinking = 0.3) {
      std::vector<double> next = x;
      for (std::size_t j = 0; j < x.size(); ++j) next[j] += step[j] *= shrinking;
      const double promise = dot(gradient, step);
      if (!(promise > tolerance)) return model;
      if (auto trial = model_at(next); value_of(trial) >= value_of(model) + 1e-4 * promise) {
        model = std::move(trial);
        x = std::move(next);
        break;
      }
    }
  }
  return model;
}

}  // namespace manyfront
