// The generational scheme of NSGA-II, NSGA-III, GrEA and HypE, which differ in their Selection.
#pragma once

#include <memory>
#include <vector>

#include "manyfront/search.hpp"
#include "manyfront/selection.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

/// Parents win binary tournaments. Each batch of children competes with the whole population, so a
/// batch as large as the population is one generation.
class Elitist final : public Search {
 public:
  Elitist(Bounds bounds, const PopulationView& initial, std::shared_ptr<Selection> selection,
          Variation variation, std::uint64_t seed);

  Population population() const override;
  Population values() const override { return members_; }

 private:
  void breed(MutableMatrixView children, Serial first) override;
  void update(const PopulationView& offspring, std::span<const Serial> serials) override;
  std::size_t block_size(std::size_t batch_size) const override;
  void run_block(Evaluator& evaluator, Population& block, Serial, std::size_t count) override;
  void mate(std::size_t count);

  std::shared_ptr<Selection> selection_;
  Variation variation_;
  Matrix designs_;             // a survivor's row stays in its slot
  Population members_, next_;  // without designs
  std::vector<Index> slots_, parents_;
};

}  // namespace manyfront
