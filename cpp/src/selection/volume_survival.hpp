// The population of Auto and of VolumePopulation, and who leaves it.
#pragma once

#include <vector>

#include "core/vectors.hpp"
#include "manyfront/auto.hpp"
#include "manyfront/levels.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/ray_volume.hpp"

namespace manyfront {

/// What a child has done for the population.
struct Success {
  bool lessens_violation = false;  ///< it has taken the place of an infeasible member
  bool dominates = false;          ///< a member of the first level
  double gain = 0;                 ///< in volume
};

/// N members in N + 1 slots. A child takes the spare slot, and then one of them leaves: the most
/// infeasible, else a duplicate of the child, else the most crowded of the last level, else the one
/// that adds least volume.
class VolumeSurvival {
 public:
  VolumeSurvival(const PopulationView& initial, const AutoParts& parts, std::uint64_t seed);

  /// After each size() children, it fits the normalisation to the front anew.
  Success offer(const PopulationView& child);
  bool has_ended_generation() const { return n_offered_ % size() == 0; }

  std::size_t size() const { return slots_.size() - 1; }
  std::size_t n_obj() const { return Z_.cols(); }
  MatrixView X() const { return slots_.X; }
  PopulationView slots() const { return slots_.view(); }
  /// The slot of member i, for i below size().
  Index member(Index i) const { return i + (i >= spare_); }
  Index row_of(Index slot) const { return slot - (slot > spare_); }
  Population members() const;
  const RobustNormalization& normalization() const { return normalization_; }
  /// Slots of the best in each objective, then of the nearest to each axis. They may repeat.
  std::span<const Index> extremes() const { return extremes_; }
  /// The volume that a slot adds, or its negated violation.
  double merit(Index slot) const {
    return slots_.cv[slot] > 0 ? -slots_.cv[slot] : volume_.contribution(slot);
  }
  /// Between normalised objectives.
  double squared_distance(Index a, Index b) const {
    return manyfront::squared_distance(Z_.row(a), Z_.row(b));
  }

 private:
  void renormalize();
  bool fit_normalization();
  void place(Index slot);
  void claim_extremes(Index slot);
  void find_extremes();
  bool is_extreme(Index slot) const;
  Index choose_worst() const;
  Index most_infeasible(std::span<const Index> level) const;
  Index most_crowded(std::span<const Index> level) const;
  Index least_contributor(std::span<const Index> level) const;

  double reference_;  // in each normalised objective, in which the front runs from 0 to 1
  Population slots_;
  Index spare_;
  std::size_t n_offered_ = 0;
  NonDominatedLevels levels_;  // with the same slots; infeasible members lie at infinity
  RayVolume volume_;
  RobustNormalization normalization_;
  Matrix Z_, sides_;
  std::vector<double> sums_;  // of the rows of Z_
  std::vector<Index> extremes_;
  mutable std::vector<Index> copies_;
  std::vector<double> extreme_scores_, infinity_;
};

}  // namespace manyfront
