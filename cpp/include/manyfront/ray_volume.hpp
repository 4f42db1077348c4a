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
/// about K / n rays. With thousands of rays, bounds on groups of neighbouring ones spare most of
/// that work. Memory is O(m (K + n)).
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
  /// A quicker test, which may miss a contribution that is barely greater.
  bool surely_exceeds(Index slot, double volume) const {
    return tallies_[slot].lead > volume * margin_ && tallies_[slot].rays;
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
  void set_side(std::size_t slot, std::size_t j, float side);
  template <class Visit>
  void for_rays_near(Index slot, const Visit& visit);
  void renew_floors();
  void rank_all(Table& table, std::size_t count);
  void rank_among(std::span<const Index> slots, Table& table, std::size_t first, std::size_t count);
  void rank_group(Table& table, std::size_t first, std::size_t count);
  static Standing standing(const Table& table, std::size_t ray);
  void replace(std::size_t ray, const Standing& next);
  void count(const Standing& standing, int sign);

  std::size_t n_rays_, dimension_;
  double margin_ = 1.001 * static_cast<double>(n_rays_);
  unsigned power_;
  std::vector<float> boxes_;
  Table all_, some_;
  std::vector<Tally> tallies_;
  // If there are groups: the greatest slopes in each, and a value below all of its second lengths.
  LineVector<float> steepest_, floors_;
  LineVector<float> columns_, ones_;  // the boxes in the layout of slopes, and a limit for each
  std::vector<Index> chosen_, passed_;
  std::vector<float> spare_, passed_lengths_;
  std::size_t n_inserted_ = 0;
  // What the latest insertion has changed, since it is most often the box that is removed next.
  std::int32_t latest_ = -1;
  std::vector<Index> found_;
  std::vector<float> lengths_;
  std::vector<Standing> before_;
};

}  // namespace manyfront
