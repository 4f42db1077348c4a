// MOEA/D: Zhang and Li 2007, with the mating scope and the replacement limit of Li and Zhang 2009,
// and the constraint rule of Jain and Deb 2014.
#pragma once

#include <vector>

#include "manyfront/normalization.hpp"
#include "manyfront/point_blocks.hpp"
#include "manyfront/scalarize.hpp"
#include "manyfront/steady_state.hpp"
#include "manyfront/subproblems.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

struct MoeaDSettings {
  Scalarizer scalarizer{Scalarizer::Kind::pbi, 5};
  std::size_t neighbors = 20;
  double neighbor_prob = 0.9;  ///< of mating and replacing within the neighbourhood
  std::size_t max_replacements = 2;
  Scaling scaling;
  Variation variation;
  bool skip_constant = false;  ///< an objective gets no weight until it has varied
  Matrix aims = {};            ///< the places for ExtremeSubproblems; none are kept if it is empty
};

/// Proposal s belongs to subproblem s mod N. A child usually costs O(m T) for T neighbours.
class MoeaD final : public SteadyStateSearch {
 public:
  /// `initial` holds one solution per weight vector. Subproblems are neighbours if their rows of
  /// `places` are near: the weights, as published, or the points at which they aim.
  MoeaD(Bounds bounds, MatrixView weights, MatrixView places, const PopulationView& initial,
        const MoeaDSettings& settings, std::uint64_t seed);

  /// Gives the subproblems other weights. Their solutions and neighbours stay.
  void set_weights(MatrixView weights);

  Population population() const override { return members_; }
  const RunningNormalization& normalization() const { return normalization_; }

 private:
  MatrixView designs() const override { return members_.X; }
  std::uint64_t mate(Serial serial, std::span<Index> parents) override;
  void accept_one(const PopulationView& offspring, std::size_t row, Serial serial) override;

  Index subproblem(Serial serial) const;
  std::span<const Index> scope(Serial serial, Index subproblem) const;
  std::span<const Index> neighborhood(Index subproblem) const;
  const PointBlocks& weights_of(std::span<const Index> scope);
  void replace(const PopulationView& offspring, std::size_t row, std::span<const Index> rivals);
  void offer_to_extremes(const PopulationView& solutions, std::size_t row);
  void renormalize();
  std::vector<bool> varying_objectives() const;
  void renew_values();

  MoeaDSettings settings_;
  Population members_;
  RunningNormalization normalization_;
  Subproblems subproblems_;
  ExtremeSubproblems extremes_;
  Matrix weights_, scaled_;
  std::vector<bool> varying_;
  std::vector<PointBlocks> near_weights_;  // of each neighbourhood, or of the last one used
  std::vector<Index> neighbors_, everyone_;
  std::vector<double> values_;  // of each member, for its own subproblem
  std::uint64_t scope_key_;
  Random replacing_;        // apart from the stream of breeding, which may run ahead
  const bool constrained_;  // a population that starts feasible stays so
  std::vector<double> z_, limits_, child_values_;
  std::vector<Index> beaten_;
};

}  // namespace manyfront
