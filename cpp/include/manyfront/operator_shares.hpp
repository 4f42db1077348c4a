// Adaptive operator selection: how several variation operators share the children.
#pragma once

#include <cstddef>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// 30% of the children follow the usual shares. The rest go by the square of each operator's
/// recent gains per child.
class OperatorShares {
 public:
  /// The usual shares need not sum to 1. An operator whose usual share is 0 is never chosen.
  explicit OperatorShares(Row usual);

  std::size_t choose(Random& random) const;
  /// Counts a child, with its gain in quality and its progress towards feasibility. The two weigh
  /// the same in each generation, whatever their units.
  void credit(std::size_t op, double gain, double repair);
  /// Ends a generation, and shares out the children of the next.
  void adapt();

  Row shares() const { return shares_; }

 private:
  std::vector<double> usual_, shares_;
  std::vector<double> tries_, gains_, repairs_;  // in this generation
  std::vector<double> effort_, merit_;           // fading sums over all generations
};

}  // namespace manyfront
