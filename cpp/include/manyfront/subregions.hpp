// The cones around weight vectors, and which solutions lie in each.
#pragma once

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

  std::size_t size() const { return members_.size(); }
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
