// The volume that one box adds to others.
#pragma once

#include <vector>

#include "core/kd_tree.hpp"
#include "hypervolume/splitting.hpp"
#include "manyfront/point_blocks.hpp"

namespace manyfront {

/// A set of boxes from a common origin. It may be read from several threads at once.
class BoxSet {
 public:
  static constexpr std::size_t kNobody = static_cast<std::size_t>(-1);

  explicit BoxSet(Row origin)
      : origin_(origin.begin(), origin.end()), corners_(0, origin.size()), blocks_(origin.size()) {}

  void add(Row corner);
  /// Shrinks the box at a position to nothing.
  void clear(std::size_t position);

  /// The volume of the box up to `corner` that no box of the set covers, but for the one at
  /// position `ignored`. Once that exceeds `limit`, any value above `limit` may be returned.
  /// `workspace` only saves allocations.
  double exclusive_volume(Row corner, Region& workspace, std::size_t ignored = kNobody,
                          double limit = kInfinity) const;

 private:
  std::vector<double> origin_;
  Matrix corners_;
  PointBlocks blocks_;
};

/// As BoxSet, for many boxes that do not change: a tree finds those that border on one of them.
class CornerTree {
 public:
  CornerTree(Row origin, MatrixView corners)
      : origin_(origin.begin(), origin.end()), tree_(corners, 8) {}

  double exclusive_volume(Row corner, Region& workspace, std::size_t ignored, double limit) const;

 private:
  bool raise_lower(std::size_t node, std::size_t ignored, Region& region) const;
  void add_members(std::size_t node, std::size_t ignored, Region& region) const;

  std::vector<double> origin_;
  KdTree tree_;
};

}  // namespace manyfront
