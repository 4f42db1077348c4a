// Finding the weight vector that makes the least angle with a point.
#pragma once

#include <optional>

#include "manyfront/box_tree.hpp"

namespace manyfront {

/// Many directions in few objectives lie in a tree, which gives the answers of a plain scan in
/// about O(log N). Otherwise a search costs O(m N).
class Directions {
 public:
  explicit Directions(MatrixView weights);

  /// The direction with the greatest dot product with z; the first of equals.
  Index nearest(Row z) const;
  /// The same for each row, on several threads.
  std::vector<Index> nearest(MatrixView Z) const;

  /// The weights at length 1.
  MatrixView units() const { return units_; }

 private:
  Matrix units_;
  PointBlocks blocks_;
  std::optional<BoxTree> tree_;
};

}  // namespace manyfront
