// Candidates for the next design of a search by models.
#pragma once

#include <cstddef>
#include <span>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// A box of scaled variables. A column that is `unordered` has a unit for each of its choices.
struct CandidateBox {
  Row lower, upper;
  std::span<const Index> unordered;
};

/// How candidates are drawn. What the two shares leave are plain steps.
struct CandidateMix {
  double uniform_share;
  double blend_share;  ///< along the line through two parents, or the difference between two more
  double least_step, most_step;  ///< as shares of the box; log-uniform in between
};

/// Points of the box near some `parents`. A step changes a random share of the variables, which is
/// log-uniform from two variables to all.
Matrix draw_candidates(MatrixView parents, std::size_t count, const CandidateBox& box,
                       const CandidateMix& mix, Random& random);

/// The squared distance from each row of X to the nearest of the `points`. No column adds more than
/// 1, so that all different choices lie equally far apart.
std::vector<double> least_squared_gaps(MatrixView X, MatrixView points);

}  // namespace manyfront
