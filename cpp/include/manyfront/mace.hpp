// MACE and MACE-gD, which differ in their weights: Giagkiozis, Purshouse and Fleming 2012.
#pragma once

#include <vector>

#include "manyfront/cross_entropy.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/search.hpp"
#include "manyfront/subproblems.hpp"

namespace manyfront {

struct MaceSettings {
  std::size_t n_elite = 10;
  std::size_t means_every = 0;  ///< each such generation proposes the means; 0 for none
  Scaling scaling;
};

/// Each Chebyshev subproblem has a distribution, which it fits to the solutions that serve it best.
/// Less violation comes first. Proposal s belongs to subproblem s mod N, and costs
/// O(m N + n_var n_elite).
class Mace final : public Search {
 public:
  /// `initial` holds a solution, and `model` a distribution, for each weight vector.
  Mace(CrossEntropyModel model, MatrixView weights, const PopulationView& initial,
       const MaceSettings& settings, std::uint64_t seed);

  Population population() const override { return members_; }
  const CrossEntropyModel& model() const { return model_; }

 private:
  void breed(MutableMatrixView children, Serial first) override;
  void update(const PopulationView& offspring, std::span<const Serial> serials) override;

  void note_member(Index i);
  void note_all();

  MaceSettings settings_;
  CrossEntropyModel model_;
  Population members_;
  RunningNormalization normalization_;
  ChebyshevElites elites_;
  std::vector<double> z_;
};

}  // namespace manyfront
