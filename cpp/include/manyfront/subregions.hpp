// The cones around weight vectors, and which solutions lie in each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/point_blocks.hpp"

namespace manyfront {

class Subregions {
 public:
  /// For solutions numbered below `capacity`.
  Subregions(MatrixView weights, std::size_t capacity);

  /// The subregion whose weight vector makes the least angle with z; the first of equals. O(m N).
  Index nearest(Row z) const;

  void add(Index solution, Index region);
  void remove(Index solution);

  /// The penalty-based boundary intersection of z, for the subregion in which the solution lies.
  double pbi(Index solution, Row z, double theta) const;

  /// Of the candidates, a subregion with most members; of several, the first whose members have
  /// the greatest sum of value(solution). Equation (7) of Li, Deb, Zhang and Kwong 2015.
  template <class Value>
  Index most_crowded(std::span<const Index> candidates, const Value& value) const {
    if (candidates.size() == 1) return candidates[0];
    std::size_t most = 0;
    for (const Index region : candidates) most = std::max(most, members(region).size());
    Index chosen = 0;
    double greatest = -kInfinity;
    for (const Index region : candidates) {
      if (members(region).size() < most) continue;
      double total = 0;
      for (const Index solution : members(region)) total += value(solution);
      if (total <= greatest) continue;
      greatest = total;
      chosen = region;
    }
    return chosen;
  }

  std::size_t size() const { return members_.size(); }
  std::size_t capacity() const { return region_of_.size(); }
  std::size_t n_obj() const { return directions_.cols(); }
  Row direction(Index region) const { return directions_.row(region); }  ///< of length 1
  Index region_of(Index solution) const { return region_of_[solution]; }
  std::span<const Index> members(Index region) const { return members_[region]; }
  bool isolated(Index solution) const { return members(region_of(solution)).size() == 1; }
  /// The subregions with two members or more.
  std::span<const Index> crowded() const { return crowded_; }

 private:
  Matrix directions_;
  PointBlocks direction_blocks_;
  std::vector<Index> region_of_;
  std::vector<std::vector<Index>> members_;
  std::vector<Index> crowded_, place_in_crowded_;
};

}  // namespace manyfront
