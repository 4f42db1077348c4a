// Hypervolume contributions that follow insertions and removals, for any number of objectives.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// `count` quasi-random points of the unit cube's faces that do not touch the origin.
Matrix cube_rays(std::size_t dimension, std::size_t count, std::uint64_t seed);

/// The union of boxes from the origin, measured along fixed rays.
///
/// Over rays through uniform points of the cube's faces, the mean of length^m is the volume. Each
/// ray is thus a Chebyshev subproblem, with weights by generalized decomposition, and a box
/// contributes what it leads by on the rays on which it is first. Lengths have single precision.
///
/// For K rays and n boxes, an insertion costs O(m K), and a removal the same if the box leads on
/// about K / n rays. Memory is O(m (K + n)).
class RayVolume {
 public:
  /// Lengths are raised to `power`. All of the `n_boxes` slots begin empty.
  RayVolume(MatrixView rays, std::size_t n_boxes, unsigned power);

  /// Replaces all boxes, in O(m K n). A side of 0 or less makes a slot empty.
  void assign(MatrixView sides);
  /// The slot must be empty. These three do not check their arguments.
  void insert(Index slot, Row sides);
  void remove(Index slot);

  std::size_t n_boxes() const { return tallies_.size(); }
  std::size_t dimension() const { return dimension_; }
  bool is_empty(Index slot) const;

  /// The volume that would be lost without that box.
  double contribution(Index slot) const {
    return tallies_[slot].rays ? tallies_[slot].lead / static_cast<double>(n_rays_) : 0;
  }

 private:
  struct Table {
    LineVector<float> slopes, first, second;
    LineVector<std::int32_t> first_box, second_box;
  };
  struct Standing {
    float first, second;
    std::int32_t first_box, second_box;
  };
  struct Tally {
    double lead = 0;
    std::ptrdiff_t rays = 0;
  };

  void set_box(std::size_t slot, Row sides);
  void rank_all(Table& table, std::size_t count) const;
  static Standing standing(const Table& table, std::size_t ray);
  void replace(std::size_t ray, const Standing& next);
  void count(const Standing& standing, int sign);

  std::size_t n_rays_, dimension_;
  unsigned power_;
  std::vector<float> boxes_;
  Table all_, some_;
  std::vector<Tally> tallies_;
  // What the latest insertion has changed, since it is most often the box that is removed next.
  std::int32_t latest_ = -1;
  std::vector<Index> found_;
  std::vector<float> lengths_;
  std::vector<Standing> before_;
};

}  // namespace manyfront
