// MOEA/DD and C-MOEA/DD: Li, Deb, Zhang and Kwong, IEEE Trans. Evol. Comput. 19(5), 2015.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "manyfront/levels.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/search.hpp"
#include "manyfront/subregions.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

struct MoeaDDSettings {
  std::size_t neighbors = 20;  ///< T
  double neighbor_prob = 0.9;  ///< delta
  double theta = 5;
  Scaling scaling;
  bool keep_isolated = true;             ///< off: Algorithm 6 in place of 4
  bool keep_isolated_infeasible = true;  ///< off: Algorithm 9 in place of 7
  Variation variation;
};

/// A child usually costs O(m N) for N weight vectors.
class MoeaDD final : public Search {
 public:
  /// Cases 1 to 7 of Table IX, then the updates that removed an infeasible solution.
  using CaseCounts = std::array<std::uint64_t, 8>;

  /// `initial` holds one solution per weight vector.
  MoeaDD(Bounds bounds, MatrixView weights, const PopulationView& initial,
         const MoeaDDSettings& settings, std::uint64_t seed);

  Population population() const override;

  /// The subregion of each row of population().
  std::vector<Index> regions() const;
  const RunningNormalization& normalization() const { return normalization_; }
  const RunningNormalization& frame() const { return normalization_; }  ///< its name in 0.1
  const CaseCounts& case_counts() const { return case_counts_; }

 private:
  struct CachedPbi {
    double value = 0;
    std::uint64_t epoch = 0;
  };

  std::size_t size() const { return subregions_.size(); }
  Index slot_of(std::size_t row) const { return static_cast<Index>(row + (row >= spare_)); }

  void breed(MutableMatrixView children, Serial first) override;
  void draw_parents(Index region, bool local, std::span<Index> parents);
  void select_parents(Index region, std::span<Index> parents);

  void update(const PopulationView& offspring, std::span<const Serial> serials) override;
  void accept_one(const PopulationView& offspring, std::size_t row);
  void associate(Index slot);
  void associate_all();
  Index choose_infeasible();
  Index choose_feasible(Index child);
  Index locate_worst();
  Index most_crowded(std::span<const Index> candidates);
  Index worst_in(Index region, bool by_level_first);
  double pbi(Index slot);

  MoeaDDSettings settings_;
  Population slots_;  // the population, and one spare slot for the child
  Index spare_;
  RunningNormalization normalization_;
  NonDominatedLevels levels_;
  Subregions subregions_;
  std::vector<Index> neighbors_;  // each draw shuffles them
  std::vector<Index> infeasible_;
  std::vector<CachedPbi> pbi_;
  std::uint64_t epoch_ = 1;  // counts changes of the normalisation, which outdate the cached values
  Index next_region_ = 0;
  CaseCounts case_counts_{};
  std::vector<double> z_;
  std::vector<Index> parents_, rivals_, pool_;
};

}  // namespace manyfront
