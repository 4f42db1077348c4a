#include <cmath>
#include <limits>

#include "inputs.hpp"
#include "manyfront/gaussian_process.hpp"
#include "manyfront/improvement.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kCandidates = 1000;

std::vector<double> waves(const Matrix& X) {
  std::vector<double> y(X.rows());
  for (std::size_t i = 0; i < X.rows(); ++i) {
    for (const double x : X.row(i)) y[i] += std::sin(4 * x);
  }
  return y;
}

GaussianProcess process_on(const Matrix& X) {
  return {X, waves(X), {std::vector<double>(X.cols(), 1.0)}};
}

// Arguments, here and in the next two: points and variables.
void process_fit(benchmark::State& state) {
  const Matrix X = uniform_points(state.range(0), state.range(1));
  const std::vector<double> y = waves(X);
  const Correlation start{std::vector<double>(X.cols(), 1.0)};
  repeat(state, [&] { return GaussianProcess::fitted(X, y, start, {}, 15).mean(); });
}

void process_update(benchmark::State& state) {
  const GaussianProcess process = process_on(uniform_points(state.range(0), state.range(1)));
  const Matrix point = uniform_points(1, state.range(1), 1);
  const std::vector<double> y = waves(point);
  repeat(state, [&] { return process.with_points(point, y).size(); });
}

void process_predict(benchmark::State& state) {
  const GaussianProcess process = process_on(uniform_points(state.range(0), state.range(1)));
  const Matrix X = uniform_points(kCandidates, state.range(1), 1);
  std::vector<double> mean(kCandidates), deviation(kCandidates);
  repeat(state, [&] {
    process.predict(X, mean, deviation);
    return mean[0];
  });
}

// Arguments: points of the front, and objectives. The time includes cutting up the region.
void log_improvement(benchmark::State& state) {
  const std::size_t m = state.range(1);
  const Matrix front = sphere_points(state.range(0), m);
  const Matrix mean = sphere_points(kCandidates, m, 1);
  const Matrix deviation = uniform_points(kCandidates, m, 2);
  const std::vector<double> ref(m, 1.1), none(m, -std::numeric_limits<double>::infinity());
  repeat(state, [&] {
    return OpenRegion(front, ref, none, 1500, 0).log_improvement(mean, deviation, none)[0];
  });
}

BENCHMARK(process_fit)->Args({60, 5})->Args({200, 10})->Args({200, 30});
BENCHMARK(process_update)->Args({60, 5})->Args({200, 10});
BENCHMARK(process_predict)->Args({60, 5})->Args({200, 10})->Args({200, 30});
BENCHMARK(log_improvement)->ArgsProduct({{50}, {2, 3, 5, 10, 15}});

}  // namespace
}  // namespace manyfront
