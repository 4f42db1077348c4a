#include "manyfront/auto.hpp"

#include <utility>

#include "core/parallel.hpp"
#include "manyfront/operator_shares.hpp"
#include "selection/volume_survival.hpp"
#include "variation/breeder.hpp"

namespace manyfront {
namespace {

// Of the credit for a gain, if the child only fills a gap and improves on no member.
constexpr double kSpreadingCredit = 0.1;

OperatorShares usual_shares(const AutoParts& parts) {
  std::array<double, kBreeders> usual = {3, 1, 1, 1};
  for (std::size_t op = 0; op < kBreeders; ++op) usual[op] *= parts.breeders[op];
  return OperatorShares(usual);
}

}  // namespace

struct Auto::State {
  VolumeSurvival members;
  OperatorShares shares;
  bool is_adaptive;
  Breeding<VolumeSurvival> breeding;
  std::vector<std::size_t> makers;  // the operators of the latest children, by their serial
  std::array<std::size_t, kBreeders> n_children{};

  State(const PopulationView& initial, const AutoParts& parts, const Bounds& bounds, Random& random)
      : members(initial, parts, random.bits()),
        shares(usual_shares(parts)),
        is_adaptive(parts.adaptive_shares),
        breeding(members, bounds, random),
        makers(8 * initial.size() + 1024) {}

  std::size_t& maker_of(Serial serial) { return makers[std::size_t(serial) % makers.size()]; }
};

Auto::Auto(Bounds bounds, const PopulationView& initial, std::uint64_t seed, const AutoParts& parts)
    : Search(std::move(bounds), initial, seed),
      state_(std::make_unique<State>(initial, parts, bounds_, random_)) {}

Auto::~Auto() = default;

Population Auto::population() const { return state_->members.members(); }

std::array<std::size_t, kBreeders> Auto::children_by_breeder() const { return state_->n_children; }

void Auto::breed(MutableMatrixView children, Serial first) {
  for (std::size_t i = 0; i < children.rows; ++i) {
    const std::size_t op = state_->maker_of(first + Serial(i)) = state_->shares.choose(random_);
    ++state_->n_children[op];
    state_->breeding.make(static_cast<Move>(op), children.slice(i, 1));  // they begin alike
  }
}

void Auto::update(const PopulationView& offspring, std::span<const Serial> serials) {
  InterruptMeter meter;
  for (std::size_t i = 0; i < offspring.size(); ++i) {
    meter.add(10 * state_->members.size());
    const Success success = state_->members.offer(offspring.slice(i, 1));
    const double gain = success.gain * (success.dominates ? 1 : kSpreadingCredit);
    if (serials[i] >= 0)
      state_->shares.credit(state_->maker_of(serials[i]), gain, success.lessens_violation);
    if (state_->is_adaptive && state_->members.has_ended_generation()) state_->shares.adapt();
  }
}

}  // namespace manyfront
