// An index of points, for searches that need to see only a few of them.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <vector>

#include "manyfront/point_blocks.hpp"

namespace manyfront {

/// The rows of `points` in an order in which each aligned run of `group` times a power of two rows
/// is compact. O(n log n).
std::vector<Index> spatial_order(MatrixView points, std::size_t group);

/// Points in leaves of kLeaf places, under a tree of bounding boxes with eight children to a node.
/// One vector operation tests several boxes. A free place holds NaN.
class BoxTree {
 public:
  static constexpr std::size_t kLeaf = 16, kFan = PointBlocks::kWidth;

  /// Each leaf gets at most `fill` points. There must be at least one point, and no NaN.
  explicit BoxTree(MatrixView points, std::size_t fill = kLeaf);

  const PointBlocks& points() const { return points_; }
  /// The row from which the point in a place came, or the label that it was given.
  Index label(std::size_t place) const { return labels_[place]; }
  bool is_free(std::size_t place) const { return labels_[place] == kFree; }
  void relabel(std::size_t place, Index label) { labels_[place] = label; }

  /// Takes a free place in a near leaf, of which there must be one, and returns that place.
  std::size_t insert(Row point, Index label);
  /// No box shrinks.
  void erase(std::size_t place);

  /// Calls visit(first place of a leaf) for the leaves whose boxes lie within the squared distance
  /// `reach` of p, mostly the nearer ones first. A visit may lower `reach`.
  template <class Visit>
  void for_leaves_near(Row p, const double& reach, const Visit& visit) const {
    descend_near(lower_.size() - 1, 0, p, reach, visit);
  }

  /// The same for the leaves whose boxes pass a test, until a visit returns false. test(lower,
  /// upper) gets two blocks of corners, and returns a bit for each; NaN must fail.
  template <class Test, class Visit>
  bool for_leaves_if(const Test& test, const Visit& visit) const {
    return descend_if(lower_.size() - 1, 0, test, visit);
  }

 private:
  static constexpr Index kFree = static_cast<Index>(-1);

  void widen(std::size_t leaf, Row point);
  /// Sets the squared distances from p to the boxes from `first` on; NaN where there is no box.
  void measure(std::size_t tier, std::size_t first, Row p, double* gaps) const;

  template <class Visit>
  void descend_near(std::size_t tier, std::size_t first, Row p, const double& reach,
                    const Visit& visit) const {
    std::array<double, kFan> gaps;
    measure(tier, first, p, gaps.data());
    const auto enter = [&](std::size_t k) {
      tier ? descend_near(tier - 1, (first + k) * kFan, p, reach, visit)
           : visit((first + k) * kLeaf);
    };
    std::size_t nearest = 0;
    for (std::size_t k = 1; k < kFan; ++k) nearest = gaps[k] < gaps[nearest] ? k : nearest;
    if (!(gaps[nearest] <= reach)) return;
    enter(nearest);
    unsigned others = 0;
    for (std::size_t k = 0; k < kFan; ++k) others |= unsigned{gaps[k] <= reach} << k;
    for (others &= ~(1u << nearest); others; others &= others - 1) {
      if (const int k = std::countr_zero(others); gaps[k] <= reach) enter(k);
    }
  }

  template <class Test, class Visit>
  bool descend_if(std::size_t tier, std::size_t first, const Test& test, const Visit& visit) const {
    unsigned passed = test(lower_[tier].at(first), upper_[tier].at(first));
    for (; passed; passed &= passed - 1) {
      const std::size_t box = first + std::countr_zero(passed);
      if (!(tier ? descend_if(tier - 1, box * kFan, test, visit) : visit(box * kLeaf)))
        return false;
    }
    return true;
  }

  PointBlocks points_;
  std::vector<Index> labels_;
  std::vector<PointBlocks> lower_, upper_;  // for each tier, from the leaves up
};

}  // namespace manyfront
