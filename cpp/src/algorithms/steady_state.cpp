#include "manyfront/steady_state.hpp"

#include <algorithm>
#include <utility>

#include "core/parallel.hpp"

namespace manyfront {

SteadyStateSearch::SteadyStateSearch(Bounds bounds, const PopulationView& initial,
                                     Variation variation, std::uint64_t seed)
    : Search(std::move(bounds), initial, seed),
      variation_(std::move(variation)),
      changed_at_(initial.size() + 1),
      again_(variation_.crossover->n_parents()) {}

void SteadyStateSearch::breed(MutableMatrixView children, Serial first) {
  const std::size_t k = again_.size();
  parents_.resize(children.rows * k);
  for (std::size_t i = 0; i < children.rows; ++i)
    mate(first + static_cast<Serial>(i), std::span(parents_).subspan(i * k, k));
  variation_.apply(designs(), parents_, bounds_, random_, children);
}

void SteadyStateSearch::update(const PopulationView& offspring, std::span<const Serial> serials) {
  InterruptMeter meter;
  for (std::size_t row = 0; row < offspring.size(); ++row) {
    meter.add(changed_at_.size());
    accept_one(offspring, row, serials[row]);
  }
}

// In a larger block, more children would have to be made again.
std::size_t SteadyStateSearch::block_size(std::size_t batch_size) const {
  const bool has_blocks = batch_size == 1 && variation_.takes_keys(bounds_);
  return has_blocks ? (changed_at_.size() > 1000 ? 32 : 16) : 0;
}

void SteadyStateSearch::run_block(Evaluator& evaluator, Population& block, Serial first,
                                  std::size_t count) {
  const std::size_t k = again_.size();
  parents_.resize(count * k), mating_keys_.resize(count), keys_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    mating_keys_[i] = mate(first + static_cast<Serial>(i), std::span(parents_).subspan(i * k, k));
    keys_[i] = random_.bits();
  }
  const auto make = [&](std::size_t row, std::size_t size) {
    variation_.apply(designs(), std::span(parents_).subspan(row * k, size * k), bounds_,
                     Keys(keys_).subspan(row, size), block.X.view().slice(row, size));
    evaluator.evaluate_ahead(block, row, size);
  };
  make(0, count);
  const PopulationView children = block.view();
  const std::uint64_t before = n_changes_;
  for (std::size_t row = 0; row < count; ++row) {
    const Serial serial = first + static_cast<Serial>(row);
    if (n_changes_ > before && has_other_parents(row, serial, before)) make(row, 1);
    n_certain_ = row + 1;
    accept_one(children, row, serial);
  }
}

bool SteadyStateSearch::has_other_parents(std::size_t row, Serial serial, std::uint64_t since) {
  const std::span<Index> parents = std::span(parents_).subspan(row * again_.size(), again_.size());
  for (std::size_t i = 0; i < parents.size(); ++i) again_[i] = parents[i];
  mate_again(serial, mating_keys_[row], parents);
  bool differs = false;
  for (std::size_t i = 0; i < parents.size(); ++i) {
    differs |= parents[i] != again_[i];
    differs |= changed_at_[parents[i]] > since;
  }
  return differs;
}

}  // namespace manyfront
