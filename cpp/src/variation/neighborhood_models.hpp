// Samples of small models of a few neighbouring solutions.
#pragma once

#include <span>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// Each sample fits its own model to some rows of X, in O(rows n). It may leave the bounds, whose
/// widths are the units of the variables.
class NeighborhoodModels {
 public:
  explicit NeighborhoodModels(const Bounds& bounds);

  /// From the normal distribution with the rows' mean and a random multiple of their covariance.
  /// The mean cancels their errors, and the covariance follows a narrow valley.
  void sample_gaussian(MatrixView X, std::span<const Index> rows, Random& random, MutableRow out);

  /// From the box that the rows span along up to three principal axes, extended past its ends, with
  /// noise in all directions as large as what the axes leave (Zhang, Zhou and Jin 2008).
  void sample_manifold(MatrixView X, std::span<const Index> rows, std::size_t n_axes,
                       Random& random, MutableRow out);

 private:
  void centre(MatrixView X, std::span<const Index> rows, MutableRow mean);
  void remove_principal_axis(Random& random);

  std::vector<double> widths_, inverse_widths_, axis_, places_;
  Matrix deviations_;
};

}  // namespace manyfront
