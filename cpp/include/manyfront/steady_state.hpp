// The loop of searches in which each child can take a place before the next one is bred.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "manyfront/search.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

/// If its evaluator allows that, it breeds and evaluates a block of children at once, which fills
/// the vectors. A child is made again if one before it in the block has changed its parents. So the
/// run is the same, bit for bit, as one that makes a child at a time.
class SteadyStateSearch : public Search {
 protected:
  SteadyStateSearch(Bounds bounds, const PopulationView& initial, Variation variation,
                    std::uint64_t seed);

  /// The designs of the population, with a row for each of at most size + 1 slots.
  virtual MatrixView designs() const = 0;
  /// Draws the slots of a child's parents, and returns a key for mate_again().
  virtual std::uint64_t mate(Serial serial, std::span<Index> parents) = 0;
  /// Sets the parents that the same draws give in the present population.
  virtual void mate_again(Serial, std::uint64_t /*key*/, std::span<Index> /*parents*/) {}
  virtual void accept_one(const PopulationView& offspring, std::size_t row, Serial serial) = 0;

  /// Must be called when a slot gets another solution, and if mating would choose otherwise.
  void note_change(Index slot) { changed_at_[slot] = ++n_changes_; }

  const Variation variation_;

 private:
  void breed(MutableMatrixView children, Serial first) final;
  void update(const PopulationView& offspring, std::span<const Serial> serials) final;
  std::size_t block_size(std::size_t batch_size) const final;
  void run_block(Evaluator& evaluator, Population& block, Serial first, std::size_t count) final;
  bool has_other_parents(std::size_t row, Serial serial, std::uint64_t since);

  std::vector<std::uint64_t> changed_at_, mating_keys_, keys_;
  std::uint64_t n_changes_ = 0;
  std::vector<Index> parents_, again_;
};

}  // namespace manyfront
