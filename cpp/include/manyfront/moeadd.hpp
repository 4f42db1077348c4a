// MOEA/DD and C-MOEA/DD: Li, Deb, Zhang and Kwong, IEEE Trans. Evol. Comput. 19(5), 2015.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "manyfront/levels.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/steady_state.hpp"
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

/// A child costs O(m N) for N weight vectors. From some hundreds on, trees make that much less.
class MoeaDD final : public SteadyStateSearch {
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
  const CaseCounts& case_counts() const { return case_counts_; }

 private:
  struct CachedPbi {
    double value = 0;
    std::uint64_t epoch = 0;
  };

  std::size_t size() const { return subregions_.size(); }
  Index slot_of(std::size_t row) const { return static_cast<Index>(row + (row >= spare_)); }

  MatrixView designs() const override { return slots_.X; }
  std::uint64_t mate(Serial serial, std::span<Index> parents) override;
  void mate_again(Serial serial, std::uint64_t key, std::span<Index> parents) override;
  void draw_parents(Index region, bool local, KeyedStream& stream, std::span<Index> parents);

  void accept_one(const PopulationView& offspring, std::size_t row, Serial) override;
  bool is_plainly_worst(Row f, Index region);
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
  std::vector<Index> neighbors_;
  std::vector<Index> infeasible_;
  std::vector<CachedPbi> pbi_;
  std::uint64_t epoch_ = 1;  // counts changes of the normalisation, which outdate the cached values
  CaseCounts case_counts_{};
  std::vector<double> z_;
  std::vector<Index> rivals_, pool_, near_;
};

}  // namespace manyfront
