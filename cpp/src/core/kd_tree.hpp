// Points in an order that keeps neighbours together, with a bounding box per range of it.
#pragma once

#include <cstddef>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Built in O(m n log n) from finite points, of which there must be at least one.
struct KdTree {
  struct Node {
    Index first, count;  ///< its rows of `points`
    Index second_child;  ///< 0 for a leaf; the first child is the next node
  };

  KdTree(MatrixView unordered, std::size_t leaf_size);

  Matrix points;
  std::vector<Index> rows;  ///< where each point came from
  std::vector<Node> nodes;  ///< the root first
  Matrix lower, upper;      ///< a row per node
};

}  // namespace manyfront
