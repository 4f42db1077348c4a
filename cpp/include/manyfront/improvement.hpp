// Expected hypervolume improvement (Emmerich 2005), in logarithms (Ament et al. 2023).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Solutions to choose from, a row each. `X` and `known` are scaled designs, as in candidates.hpp.
struct Candidates {
  MatrixView X, mean, deviation;
  Row log_chances;   ///< of being feasible
  Row scores;        ///< the rough log improvement, plus the log chance
  MatrixView known;  ///< the designs that the models have
};

/// The points from `lower` to `ref` that no point of a front dominates.
///
/// If the objectives of a new solution are independent, the volume that it is expected to add is
/// the integral over this region of the probability that it dominates a point. The region is cut
/// into disjoint boxes (Lacour, Klamroth and Fonseca 2017), for which that integral has a closed
/// form. If that takes too many boxes, it is sampled along rays from `ref` instead, and then the
/// cost is linear in the objectives.
class OpenRegion {
 public:
  /// `lower` may hold -infinity. The `seed` fixes the rays.
  OpenRegion(MatrixView front, Row ref, Row lower, std::size_t most_boxes, std::uint64_t seed);

  /// A row of `mean` and `deviation` describes the normal objectives of one solution. Where
  /// `origins` is finite, it describes log(objective - origin) instead. Without `tails`, a result
  /// below about e^-200 of the front's own volume is -infinity, which saves time.
  std::vector<double> log_improvement(MatrixView mean, MatrixView deviation, Row origins,
                                      bool tails = true) const;

  /// An estimate for ranking normal solutions, which is some ten times as quick. It takes
  /// triangular densities of the same variance, in single precision, so it is -infinity in the
  /// tails.
  std::vector<double> rough_log_improvement(MatrixView mean, MatrixView deviation) const;

  /// The `count` candidates that are best in turn, if those before each give what they promise.
  /// Near a chosen one, deviations shrink by the distance to it over its own to the nearest known
  /// design.
  std::vector<Index> choose(const Candidates& candidates, std::size_t count) const;

  bool is_exact() const { return is_exact_; }
  std::size_t n_obj() const { return units_.size(); }
  /// The number of boxes or samples.
  std::size_t size() const { return corners_.size() / n_obj() / (is_exact() ? 2 : 1); }

 private:
  bool cut_into_boxes(MatrixView front, Row ref, Row lower, std::size_t most_boxes);
  void sample(MatrixView front, Row ref, Row lower, std::uint64_t seed);
  void add_spare_levels(std::size_t count);
  void remove_dominated(Row point, std::size_t spare);

  bool is_exact_ = true;
  std::vector<double> units_;   // of each objective, which keep products in range
  std::vector<double> levels_;  // equally many values for each objective
  // For each box and objective, the places in levels_ of its two sides. A sample has one.
  std::vector<Index> corners_;
  std::vector<double> weights_;  // the volume for which each sample stands
};

/// The logarithm of the standard normal distribution function, also far in its tail.
std::vector<double> log_normal_cdf(Row z);

}  // namespace manyfront
