// The population of Auto, and who leaves it.
#pragma once

#include <vector>

#include "manyfront/auto.hpp"
#include "manyfront/levels.hpp"
#include "manyfront/ray_volume.hpp"

namespace manyfront {

/// What a child has done for the population.
struct Success {
  bool lessens_violation = false;  ///< it has taken the place of an infeasible member
  bool dominates = false;          ///< a member of the first level
  double gain = 0;                 ///< in volume
};

/// N members in N + 1 slots. A child takes the spare slot, and then one of them leaves: the most
/// infeasible, else the child's twin, else the most crowded of the last level, else the one that
/// adds least volume.
class VolumeSurvival {
 public:
  VolumeSurvival(const PopulationView& initial, const AutoParts& parts, std::uint64_t seed);

  Success offer(const PopulationView& child);
  /// Fits the origin and units of the objectives to the front, which aims the rays at it anew.
  void renew_frame();

  std::size_t size() const { return slots_.size() - 1; }
  PopulationView slots() const { return slots_.view(); }
  /// The slot of member i, for i below size().
  Index member(Index i) const { return i + (i >= spare_); }
  /// Slots of the best in each objective, then of the nearest to each axis. They may repeat.
  std::span<const Index> ends() const { return ends_; }
  bool is_fitter(Index a, Index b) const;
  /// Within the frame.
  double squared_distance(Index a, Index b) const;

 private:
  bool fit_frame();
  void place(Index slot);
  double end_score(Index slot, std::size_t end) const;
  void claim_ends(Index slot);
  void find_ends();
  bool is_end(Index slot) const;
  Index choose_leaver() const;
  Index most_infeasible(std::span<const Index> level) const;
  Index most_crowded(std::span<const Index> level) const;
  Index least_contributor(std::span<const Index> level) const;

  AutoParts parts_;
  double reference_;  // in each objective of the frame, in which the front runs from 0 to 1
  Population slots_;
  Index spare_;
  NonDominatedLevels levels_;  // with the same slots; infeasible members lie at infinity
  RayVolume volume_;
  // Of half the objectives, so that no difference overflows.
  std::vector<double> ideal_, extent_;
  std::vector<double> bulk_;  // the range next to the ideal that is stretched; 0 if none is
  Matrix framed_, sides_;
  std::vector<double> sums_;  // of the rows of framed_
  std::vector<Index> ends_;
  std::vector<double> end_scores_, infinity_;
};

}  // namespace manyfront
