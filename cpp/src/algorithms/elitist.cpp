#include "manyfront/elitist.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"

namespace manyfront {
namespace {

PopulationView without_designs(PopulationView solutions) {
  solutions.X.cols = 0;
  return solutions;
}

}  // namespace

Elitist::Elitist(Bounds bounds, const PopulationView& initial, std::shared_ptr<Selection> selection,
                 Variation variation, std::uint64_t seed)
    : Search(std::move(bounds), initial, seed),
      selection_(std::move(selection)),
      variation_(std::move(variation)),
      designs_(initial.X),
      members_(without_designs(initial)),
      next_(members_),
      slots_(initial.size()) {
  std::iota(slots_.begin(), slots_.end(), Index{0});
  update(initial.slice(0, 0), {});  // all survive, and get their standing for the tournaments
}

Population Elitist::population() const {
  Population members = members_;
  members.X = Matrix(designs_, slots_);
  return members;
}

void Elitist::mate(std::size_t count) {
  parents_.resize(count * variation_.crossover->n_parents());
  for (Index& parent : parents_) {
    const Index rivals[] = {random_.below(members_.size()), random_.below(members_.size())};
    parent = slots_[rivals[selection_->prefers(rivals[1], rivals[0])]];
  }
}

void Elitist::breed(MutableMatrixView children, Serial) {
  mate(children.rows);
  variation_.apply(designs_, parents_, bounds_, random_, children);
}

std::size_t Elitist::block_size(std::size_t batch_size) const {
  return variation_.takes_keys(bounds_) ? batch_size : 0;
}

// Each thread evaluates a few children while they are still in its cache.
void Elitist::run_block(Evaluator& evaluator, Population& block, Serial, std::size_t count) {
  mate(count);
  std::vector<std::uint64_t> keys(count);
  for (std::uint64_t& key : keys) key = random_.bits();
  parallel_ranges(count, 8.0 * static_cast<double>(bounds_.size()), [&](auto first, auto size) {
    variation_.apply(designs_, std::span(parents_).subspan(2 * first, 2 * size), bounds_,
                     Keys(keys).subspan(first, size), block.X.view().slice(first, size));
    evaluator.evaluate_ahead(block, first, size);
  });
  n_certain_ = count;
  update(block.view().slice(0, count), {});
}

void Elitist::update(const PopulationView& offspring, std::span<const Serial>) {
  const std::size_t size = members_.size();
  Matrix F = members_.F;
  F.resize(size + offspring.size());
  std::ranges::copy(offspring.F.values(), F.view().slice(size, 0).data);
  std::vector<double> cv = members_.cv;
  cv.insert(cv.end(), offspring.cv.begin(), offspring.cv.end());

  const std::vector<Index> survivors = selection_->survivors(F, cv, size, random_);
  const PopulationView sources[] = {members_.view(), without_designs(offspring)};
  std::vector<Index> slots(size), entering(size + 1);
  std::vector<char> stays(size + 1);
  std::size_t n_entering = 0;
  for (Index i = 0; i < size; ++i) {
    const bool is_child = survivors[i] >= size;
    next_.assign(i, sources[is_child], survivors[i] - is_child * size);
    slots[i] = slots_[is_child ? 0 : survivors[i]];
    stays[is_child ? size : slots[i]] = true;
    entering[n_entering] = i;
    n_entering += is_child;
  }
  for (Index slot = 0, next = 0; next < n_entering; ++slot) {
    slots[entering[next]] = slot;
    next += !stays[slot];
  }
  parallel_ranges(n_entering, static_cast<double>(designs_.cols()), [&](auto first, auto count) {
    for (const Index i : std::span(entering).subspan(first, count))
      copy_row(offspring.X.row(survivors[i] - size), designs_.row(slots[i]));
  });
  std::swap(members_, next_);
  slots_ = std::move(slots);
}

}  // namespace manyfront
