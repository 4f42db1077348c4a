#include "manyfront/elitist.hpp"

#include <algorithm>
#include <utility>

namespace manyfront {

Elitist::Elitist(Bounds bounds, const PopulationView& initial, std::shared_ptr<Selection> selection,
                 Variation variation, std::uint64_t seed)
    : Search(std::move(bounds), initial, seed),
      selection_(std::move(selection)),
      variation_(std::move(variation)),
      members_(initial),
      next_(initial) {
  update(initial.slice(0, 0), {});  // all survive, and get their standing for the tournaments
}

void Elitist::breed(MutableMatrixView children, Serial) {
  parents_.resize(children.rows * variation_.crossover->n_parents());
  for (Index& parent : parents_) {
    const Index rivals[] = {random_.below(members_.size()), random_.below(members_.size())};
    parent = rivals[selection_->prefers(rivals[1], rivals[0])];
  }
  variation_.apply(members_.X, parents_, bounds_, random_, children);
}

void Elitist::update(const PopulationView& offspring, std::span<const Serial>) {
  const std::size_t size = members_.size();
  Matrix F = members_.F;
  F.resize(size + offspring.size());
  std::ranges::copy(offspring.F.values(), F.view().slice(size, 0).data);
  std::vector<double> cv = members_.cv;
  cv.insert(cv.end(), offspring.cv.begin(), offspring.cv.end());

  const std::vector<Index> survivors = selection_->survivors(F, cv, size, random_);
  const PopulationView sources[] = {members_.view(), offspring};
  for (std::size_t i = 0; i < size; ++i) {
    const bool is_child = survivors[i] >= size;
    next_.assign(i, sources[is_child], survivors[i] - is_child * size);
  }
  std::swap(members_, next_);
}

}  // namespace manyfront
