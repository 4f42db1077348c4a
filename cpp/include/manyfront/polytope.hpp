// The nearest point of a polytope.
#pragma once

#include "manyfront/matrix.hpp"

namespace manyfront {

/// The points x with lower <= A x <= upper. A limit may be infinite, and equal limits make an
/// equality.
struct Polytope {
  Matrix A;
  std::vector<double> lower, upper;

  /// Whether each row holds, to that share of the sum of the magnitudes of its terms.
  bool contains(Row x, double tolerance = 1e-12) const;

  /// Moves x to the nearest point that lies in the polytope and in the box, with each coordinate
  /// measured in its `unit`. Returns false if it finds none.
  ///
  /// It maximises the dual, in which the box is a clipping, by exact line searches: along each
  /// multiplier in turn, and then in Newton's direction for the active rows. One row takes a single
  /// search, O(n log n). It aims a few rounding errors inside the inequalities, so that they hold
  /// in any order of summation.
  bool project(MutableRow x, Row unit, const Bounds& box) const;
};

}  // namespace manyfront
