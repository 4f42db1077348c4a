// The crossovers that combine differences between parents.
#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "core/vectors.hpp"
#include "manyfront/discrete.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {
namespace {

// A value past a bound goes halfway from the parent's to that bound.
double repaired(double value, double parent, double lower, double upper) {
  if (value >= lower && value <= upper) return value;
  return std::clamp(parent + ((value < lower ? lower : upper) - parent) / 2, lower, upper);
}

// Scales v to length 1, or to 0 if it is no longer than `noise`. Returns its former length.
double to_unit_length(MutableRow v, double noise) {
  const double length = std::sqrt(dot(v, v));
  for (double& value : v) value = length > noise ? value / length : 0;
  return length;
}

}  // namespace

DifferentialEvolution::DifferentialEvolution(double factor, double probability, bool target_as_base)
    : scale(factor), rate(probability), from_target(target_as_base) {
  require_non_negative(scale, "scale");
  require_probability(rate, "rate");
}

void DifferentialEvolution::apply(MatrixView X, std::span<const Index> parents,
                                  const Bounds& bounds, Random& random,
                                  MutableMatrixView children) const {
  const std::size_t k = n_parents();
  for (std::size_t i = 0; i < children.rows; ++i) {
    const auto parent = [&](std::size_t place) { return X.row(parents[i * k + place]); };
    const Row target = parent(0), base = parent(k - 3), plus = parent(k - 2), minus = parent(k - 1);
    const std::size_t forced = random.below(X.cols);
    for (std::size_t j = 0; j < X.cols; ++j) {
      const bool crosses = (rate == 1 || random.chance(rate)) | (j == forced);
      const double value = crosses ? base[j] + scale * (plus[j] - minus[j]) : target[j];
      children(i, j) = repaired(value, target[j], bounds.lower[j], bounds.upper[j]);
    }
    cross_discrete(target, parent(1), 1, bounds, random, children.row(i));
  }
}

Pcx::Pcx(double deviation) : sigma(deviation) { require_non_negative(sigma, "sigma"); }

void Pcx::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
                MutableMatrixView children) const {
  const std::size_t n = X.cols;
  Matrix others(2, n), axes(3, n);  // offsets from the first parent; d and two directions across it
  std::vector<double> step(n), width(n);
  for (std::size_t j = 0; j < n; ++j) width[j] = bounds.upper[j] - bounds.lower[j];
  for (std::size_t i = 0; i < children.rows; ++i) {
    const Row first = X.row(parents[3 * i]);
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t k = 0; k < 2; ++k) {
        others(k, j) = width[j] > 0 ? (X(parents[3 * i + 1 + k], j) - first[j]) / width[j] : 0;
      }
      axes(0, j) = -(others(0, j) + others(1, j)) / 3;
      step[j] = 0;
    }
    add_multiple(sigma * random.normal(), axes.row(0), step);
    to_unit_length(axes.row(0), 0);
    // The line through the centre is equally far from both other parents.
    add_multiple(-dot(others.row(0), axes.row(0)), axes.row(0), others.row(0));
    const double spread = to_unit_length(others.row(0), 0);
    for (std::size_t k = 1; k < 3; ++k) {
      const MutableRow axis = axes.row(k);
      for (std::size_t j = 0; j < n; ++j) axis[j] = width[j] > 0 ? random.normal() : 0;
      for (std::size_t before = 0; before < k; ++before) {
        add_multiple(-dot(axis, axes.row(before)), axes.row(before), axis);
      }
      to_unit_length(axis, 1e-9);
      add_multiple(sigma * spread * random.normal(), axis, step);
    }
    for (std::size_t j = 0; j < n; ++j) {
      children(i, j) =
          repaired(first[j] + step[j] * width[j], first[j], bounds.lower[j], bounds.upper[j]);
    }
    cross_discrete(first, X.row(parents[3 * i + 1]), 1, bounds, random, children.row(i));
  }
}

}  // namespace manyfront
