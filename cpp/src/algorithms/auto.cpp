#include "manyfront/auto.hpp"

#include <utility>

#include "core/parallel.hpp"
#include "selection/volume_survival.hpp"
#include "variation/portfolio.hpp"

namespace manyfront {

Auto::Auto(Bounds bounds, const PopulationView& initial, std::uint64_t seed, const AutoParts& parts)
    : Search(std::move(bounds), initial, seed),
      survival_(std::make_unique<VolumeSurvival>(initial, parts, random_.bits())),
      portfolio_(std::make_unique<Portfolio>(*survival_, bounds_, parts, random_)) {}

Auto::~Auto() = default;

Population Auto::population() const { return survival_->members(); }

std::array<std::size_t, kBreeders> Auto::children_by_breeder() const {
  return portfolio_->n_children();
}

void Auto::exchange(Archive& archive) {
  Search::exchange(archive);
  archive(*survival_, *portfolio_, since_renewal_);
}

void Auto::breed(MutableMatrixView children, Serial first) {
  for (std::size_t i = 0; i < children.rows; ++i)
    portfolio_->breed(children.slice(i, 1), first + static_cast<Serial>(i));
}

void Auto::update(const PopulationView& offspring, std::span<const Serial> serials) {
  InterruptMeter meter;
  for (std::size_t i = 0; i < offspring.size(); ++i) {
    meter.add(10 * survival_->size());
    const Success success = survival_->offer(offspring.slice(i, 1));
    if (serials[i] >= 0) portfolio_->credit(serials[i], success);
    if (++since_renewal_ < survival_->size()) continue;
    since_renewal_ = 0;
    survival_->renormalize();
    portfolio_->renew();
  }
}

}  // namespace manyfront
