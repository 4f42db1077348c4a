#include "manyfront/moead.hpp"

#include <algorithm>
#include <numeric>

#include "core/check.hpp"
#include "decomposition/kernels.hpp"
#include "manyfront/weights.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kMostNearValues = 1 << 19;  // 4 MB; more would not stay in the cache

}  // namespace

MoeaD::MoeaD(Bounds bounds, MatrixView weights, MatrixView places, const PopulationView& initial,
             const MoeaDSettings& settings, std::uint64_t seed)
    : SteadyStateSearch(std::move(bounds), initial, settings.variation, seed),
      settings_(settings),
      members_(initial),
      normalization_(initial, settings.scaling),
      subproblems_(settings.scalarizer, weights),
      scaled_(initial.F),
      everyone_(initial.size()),
      values_(initial.size() + PointBlocks::kWidth),
      scope_key_(random_.bits()),
      replacing_(scope_key_),
      constrained_(std::ranges::max(initial.cv) > 0),
      z_(initial.F.cols),
      limits_(values_.size()),
      child_values_(values_.size()),
      beaten_(values_.size()) {
  require_probability(settings.neighbor_prob, "neighbor_prob");
  require(settings.max_replacements > 0, "max_replacements must be at least 1");
  settings_.neighbors = std::min(settings.neighbors, initial.size());
  require(places.rows == one_per_solution(weights, initial).rows,
          "each weight vector needs one place");
  neighbors_ = nearest_neighbors(places, settings_.neighbors);
  std::iota(everyone_.begin(), everyone_.end(), Index{0});
  if (settings.aims.rows())
    extremes_ = ExtremeSubproblems(one_per_solution(settings.aims, initial));
  set_weights(weights);
  for (std::size_t row = 0; row < initial.size(); ++row) {
    normalization_.map(initial.F.row(row), z_);
    offer_to_extremes(initial, row);
  }
}

void MoeaD::set_weights(MatrixView weights) {
  Matrix used = weights_ = Matrix(one_per_solution(weights, members_.view()));
  varying_ = varying_objectives();
  for (std::size_t i = 0; i < used.rows(); ++i) {
    for (std::size_t j = 0; j < used.cols(); ++j) used(i, j) *= varying_[j];
    if (std::ranges::max(used.row(i)) == 0) std::ranges::copy(varying_, used.row(i).begin());
  }
  subproblems_ = Subproblems(settings_.scalarizer, used);
  near_weights_.clear();
  const bool keeps_all = neighbors_.size() * weights.cols <= kMostNearValues;
  for (Index own = 0; own < (keeps_all ? members_.size() : 1); ++own)
    near_weights_.push_back(subproblems_.blocks(neighborhood(own)));
  renew_values();
}

Index MoeaD::subproblem(Serial serial) const {
  const auto size = static_cast<Index>(members_.size());
  // A 64-bit division takes three times as long.
  return serial >> 32 ? static_cast<Index>(static_cast<std::uint64_t>(serial) % size)
                      : static_cast<Index>(serial) % size;
}

// Drawn from the serial, so that it is known again whenever the child comes back.
std::span<const Index> MoeaD::scope(Serial serial, Index subproblem) const {
  if (serial < 0 || Random::uniform_for(scope_key_, serial) >= settings_.neighbor_prob)
    return everyone_;
  return neighborhood(subproblem);
}

std::span<const Index> MoeaD::neighborhood(Index subproblem) const {
  return std::span(neighbors_).subspan(subproblem * settings_.neighbors, settings_.neighbors);
}

const PointBlocks& MoeaD::weights_of(std::span<const Index> scope) {
  if (scope.data() == everyone_.data()) return subproblems_.blocks();
  if (near_weights_.size() > 1) return near_weights_[scope[0]];
  for (std::size_t i = 0; i < scope.size(); ++i)
    near_weights_[0].set(i, subproblems_.weights(scope[i]));
  return near_weights_[0];
}

std::uint64_t MoeaD::mate(Serial serial, std::span<Index> parents) {
  const Index own = subproblem(serial);
  const std::span<const Index> mates = scope(serial, own);
  parents[0] = own == mates[0] ? 0 : own;  // a neighbourhood starts with its own subproblem
  random_.fill_distinct(parents, variation_.crossover->has_target(), mates.size());
  for (Index& parent : parents) parent = mates[parent];
  return 0;
}

void MoeaD::accept_one(const PopulationView& offspring, std::size_t row, Serial serial) {
  if (normalization_.observe(offspring.F.row(row), offspring.cv[row])) renew_values();
  replace(offspring, row, scope(serial, subproblem(serial)));
  if (!extremes_.subproblems().empty()) offer_to_extremes(offspring, row);
  if (normalization_.is_due()) renormalize();
}

// The less violation wins, and between equals the scalarized value. Of the members that the child
// beats, a random few give way.
void MoeaD::replace(const PopulationView& offspring, std::size_t row,
                    std::span<const Index> rivals) {
  normalization_.map(offspring.F.row(row), z_);
  const double cv = offspring.cv[row];
  if (cv > 0 && !constrained_) return;
  const bool needs_limits = constrained_ || rivals.data() != everyone_.data();
  for (std::size_t i = 0; needs_limits && i < rivals.size(); ++i) limits_[i] = values_[rivals[i]];
  for (std::size_t i = 0; constrained_ && i < rivals.size(); ++i) {
    if (const double other = members_.cv[rivals[i]]; other != cv)
      limits_[i] = cv < other ? kInfinity : -kInfinity;
  }
  const std::size_t count =
      subproblems_.improved(weights_of(rivals), z_, (needs_limits ? limits_ : values_).data(),
                            beaten_.data(), child_values_.data());
  for (std::size_t done = 0; done < std::min(count, settings_.max_replacements); ++done) {
    const std::size_t chosen = done + replacing_.below(count - done);
    const Index rival = rivals[std::exchange(beaten_[chosen], beaten_[done])];
    members_.assign(rival, offspring, row);
    values_[rival] = std::exchange(child_values_[chosen], child_values_[done]);
    note_change(rival);
  }
}

// z_ holds the solution's normalised objectives.
void MoeaD::offer_to_extremes(const PopulationView& solutions, std::size_t row) {
  for (const Index own : extremes_.offer(z_, solutions.cv[row])) {
    members_.assign(own, solutions, row);
    values_[own] = -kInfinity;
    note_change(own);
  }
}

void MoeaD::renormalize() {
  const bool changed = normalization_.rescale(members_.view());
  if (varying_ != varying_objectives()) return set_weights(weights_);
  if (changed) renew_values();
}

std::vector<bool> MoeaD::varying_objectives() const {
  std::vector<bool> varying(z_.size());
  for (std::size_t j = 0; j < varying.size(); ++j) varying[j] = normalization_.has_varied(j);
  const bool skips = settings_.skip_constant && std::ranges::count(varying, true) > 0;
  return skips ? varying : std::vector(varying.size(), true);
}

void MoeaD::renew_values() {
  for (std::size_t i = 0; i < members_.size(); ++i)
    normalization_.map(members_.F.row(i), scaled_.row(i));
  subproblems_.own_values(scaled_, values_.data());
  extremes_.set(scaled_, members_.cv);
  for (const Index own : extremes_.subproblems()) values_[own] = -kInfinity;  // no value beats it
}

}  // namespace manyfront
