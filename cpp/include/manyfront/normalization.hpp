// The origin and the units in which an algorithm measures objectives.
#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "manyfront/population.hpp"

namespace manyfront {

/// The extent of a front above `ideal`, for each objective; 0 where all rows of F lie at `ideal`.
///
/// Rows that are dominated, or that escape dominance only by a tiny gain at a huge loss, do not
/// count. Multiplying an objective by a factor multiplies its extent by that factor, and leaves the
/// others alone. It usually costs O(m^2 n), and O(m n^2) at worst.
std::vector<double> front_extent(MatrixView F, Row ideal);

/// Whether values that lie `range` apart differ by no more than a few rounding errors.
inline bool is_rounding(double range, double value) {
  return range <= 8 * std::numeric_limits<double>::epsilon() * std::abs(value);
}

/// How an algorithm finds the origin and the units of the objectives.
struct Scaling {
  /// Off, the extent is 1 and the ideal point holds the least values ever seen. On, it follows the
  /// front, and infeasible solutions count only until the first feasible one appears.
  bool normalize = true;
  /// The front's least and greatest values, if they are known; `normalize` then does not matter.
  /// Only a feasible solution beyond it moves the ideal point, and the extent stays.
  std::vector<double> ideal = {}, nadir = {};
  /// When the ideal point improves, the origin of a RunningNormalization moves beyond it by this
  /// multiple of the step, and that lead then fades. Unless this is 0, the origin also starts with
  /// a lead, and dominated rows count towards the first extents. It applies only while the extent
  /// follows the front.
  double extrapolation = 0;

  bool is_fixed() const { return !ideal.empty(); }
  /// nadir - ideal, after checking them.
  std::vector<double> extent(std::size_t n_obj) const;
};

/// Maps f to (f - ideal) / extent, and follows a population that changes child by child.
class RunningNormalization {
 public:
  RunningNormalization(MatrixView F, Row cv, const Scaling& scaling);
  RunningNormalization(const PopulationView& initial, const Scaling& scaling)
      : RunningNormalization(initial.F, initial.cv, scaling) {}

  /// Updates the ideal point, and says whether it moved.
  bool observe(Row f, double cv);

  /// Counts a child, and says whether a generation has passed, after which rescale() is due.
  bool is_due() {
    if (++since_due_ < generation_) return false;
    since_due_ = 0;
    return normalize_;
  }

  /// Updates the extent, and says whether it or the ideal point has changed by more than 0.1% since
  /// the last time that it said so.
  bool rescale(MatrixView F, Row cv);
  bool rescale(const PopulationView& population) { return rescale(population.F, population.cv); }

  void map(Row f, MutableRow z) const {
    for (std::size_t j = 0; j < f.size(); ++j) z[j] = (f[j] - origin_[j]) * factor_[j];
  }

  Row ideal() const { return ideal_; }
  Row factor() const { return factor_; }  ///< 1 / extent
  /// Whether the values of an objective that count have differed by more than rounding errors.
  bool has_varied(std::size_t j) const;

 private:
  std::vector<double> renew_extent(MatrixView F);
  bool guard(MatrixView F);

  bool normalize_, fixed_;
  std::size_t generation_, since_due_ = 0;
  bool seen_feasible_ = false;
  double extrapolation_, range_share_ = 1;
  std::vector<double> ideal_, worst_, last_ideal_;
  std::vector<double> origin_, lead_;  // the origin lies at ideal - lead
  std::vector<double> extent_;         // 0 until the objective has varied
  std::vector<double> factor_, reported_ideal_;
  // Row j: the front's extreme point in objective j, and the highest point seen in it since.
  Matrix extremes_, newcomers_;
};

/// NSGA-III's normalisation, with the memory and the safeguards of Blank, Deb and Roy (2019).
/// Extreme points are sought in the units of the generation before, so the user's do not matter.
class HyperplaneNormalization {
 public:
  HyperplaneNormalization(std::size_t n_obj, const Scaling& scaling);

  /// Learns from the rows, of which there must be at least one, and returns them normalised.
  Matrix fit(Matrix F);
  Matrix map(Matrix F) const;

  Row ideal() const { return ideal_; }
  Row factor() const { return factor_; }  ///< 1 / extent

 private:
  void set_extent(Row extent);

  bool fixed_, has_extent_ = false;
  std::vector<double> ideal_, factor_;
  Matrix extremes_;
};

/// Maps the front to [0, 1] in each objective, without overflow. Where a penalty or a long tail
/// squeezes most of the population into a speck of that range, the speck is stretched.
class RobustNormalization {
 public:
  /// Unless it is `robust`, the extent is that of the whole front, and nothing is stretched.
  RobustNormalization(std::size_t n_obj, bool robust);

  /// `front` holds the non-dominated rows of F, and at least one. Says whether the map has changed;
  /// a change of less than 0.5% of the extent is ignored.
  bool fit(MatrixView F, MatrixView front);
  /// Forgets the extent, which otherwise stays while an objective is constant.
  void reset();
  void map(Row f, MutableRow z) const;

  std::size_t n_obj() const { return ideal_.size(); }

 private:
  bool robust_;
  // Of half the objectives, so that no difference overflows.
  std::vector<double> ideal_, extent_;
  std::vector<double> bulk_;    // the range next to the ideal that is stretched; 0 if none is
  std::vector<double> widest_;  // of the extents so far
};

}  // namespace manyfront
