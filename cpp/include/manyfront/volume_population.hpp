// A population of fixed size that keeps the solutions with the most hypervolume.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "manyfront/population.hpp"

namespace manyfront {

class VolumeSurvival;

/// Each new solution joins, and then one leaves: the most infeasible, else a duplicate of the new
/// one, else the most crowded of a dominated level, else the one that adds least volume along rays.
/// The objectives are normalised to the front anew after as many solutions as it holds.
class VolumePopulation {
 public:
  VolumePopulation(const PopulationView& initial, std::uint64_t seed);
  ~VolumePopulation();

  /// Offers the solutions in turn. Each gets a row of three: the volume that it has added, and as 0
  /// or 1, whether it dominates a member of the first level and whether it has replaced a more
  /// infeasible one.
  Matrix offer(const PopulationView& solutions);

  Population members() const;
  /// Any objectives in the present units, in which the front runs from 0 to 1.
  Matrix normalized(MatrixView F) const;
  /// The volume that each member adds, or its negated violation.
  std::vector<double> merits() const;
  /// The members that are best in each objective or nearest to each axis. They may repeat.
  std::vector<Index> extremes() const;

 private:
  std::unique_ptr<VolumeSurvival> survival_;
};

}  // namespace manyfront
