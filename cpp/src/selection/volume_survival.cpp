#include "selection/volume_survival.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "selection/extreme_points.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kMostCompared = 64;  // members of a dominated level
// The volume takes the rays' lengths to the power m. Past this, few rays would decide everything.
constexpr std::size_t kHighestPower = 4;

std::size_t ray_count(std::size_t size) {
  return std::clamp<std::size_t>(32 * size, 1024, std::max<std::size_t>(4096, 16 * size));
}

// With more objectives, a near reference point gives the extreme points so little volume that the
// front shrinks.
double margin(std::size_t n_obj, const AutoParts& parts) {
  return parts.wide_margin ? std::clamp(0.05 * static_cast<double>(n_obj - 1), 0.1, 1.0) : 0.1;
}

// The extreme points may fill at most half of the population.
std::size_t extreme_count(const PopulationView& initial) {
  return std::min<std::size_t>(initial.size() / 2 / initial.F.cols, 2) * initial.F.cols;
}

Matrix infeasible_last(const PopulationView& solutions) {
  Matrix F(solutions.F);
  for (std::size_t i = 0; i < F.rows(); ++i) {
    if (solutions.cv[i] > 0) std::ranges::fill(F.row(i), kInfinity);
  }
  return F;
}

}  // namespace

VolumeSurvival::VolumeSurvival(const PopulationView& initial, const AutoParts& parts,
                               std::uint64_t seed)
    : reference_(1 + margin(initial.F.cols, parts)),
      slots_(initial.size() + 1, initial),
      spare_(static_cast<Index>(initial.size())),
      levels_(infeasible_last(initial)),
      volume_(cube_rays(initial.F.cols, ray_count(initial.size()), seed), slots_.size(),
              static_cast<unsigned>(std::min(initial.F.cols, kHighestPower))),
      normalization_(initial.F.cols, parts.robust_extent),
      Z_(slots_.size(), initial.F.cols),
      sides_(Z_),
      sums_(slots_.size()),
      extremes_(parts.ends ? extreme_count(initial) : 0),
      extreme_scores_(extremes_.size()),
      infinity_(initial.F.cols, kInfinity) {
  for (std::size_t i = 0; i < initial.size(); ++i) slots_.assign(i, initial, i);
  renormalize();
}

Success VolumeSurvival::offer(const PopulationView& child) {
  const Index slot = spare_;
  const bool is_feasible = child.cv[0] == 0,
             is_first_feasible = is_feasible && slots_.cv[levels_.level(0)[0]] > 0;
  const std::size_t n_leading = levels_.level(0).size();
  slots_.assign(slot, child, 0);
  levels_.insert(is_feasible ? child.F.row(0) : Row(infinity_));
  place(slot);

  const bool leads = is_feasible && levels_.rank(slot) == 0;
  Success success{.dominates = leads && levels_.level(0).size() <= n_leading};
  if (leads) {
    claim_extremes(slot);
    volume_.insert(slot, sides_.row(slot));
  }
  const Index worst = choose_worst();
  if (worst != slot) {
    if (!leads) volume_.insert(slot, sides_.row(slot));
    success.lessens_violation = slots_.cv[worst] > child.cv[0];
    success.gain = std::max(volume_.contribution(slot) - volume_.contribution(worst), 0.0);
  }
  if (worst != slot || leads) volume_.remove(worst);
  levels_.remove(spare_ = worst);

  if (is_first_feasible) {  // infeasible solutions say nothing about the front
    normalization_.reset();
    renormalize();
  } else if (is_extreme(worst)) {
    find_extremes();
  }
  if (++n_offered_ % size() == 0) renormalize();
  return success;
}

void VolumeSurvival::renormalize() {
  if (!fit_normalization()) return;
  for (Index i = 0; i < size(); ++i) place(member(i));
  std::ranges::fill(sides_.row(spare_), 0);
  volume_.assign(sides_);
  find_extremes();
}

Population VolumeSurvival::members() const {
  Population found(size(), slots());
  for (Index i = 0; i < found.size(); ++i) found.assign(i, slots(), member(i));
  return found;
}

// Says whether the normalisation has changed.
bool VolumeSurvival::fit_normalization() {
  const bool any_feasible = slots_.cv[levels_.level(0)[0]] == 0;
  Matrix F(0, slots_.F.cols());
  for (Index i = 0; i < size(); ++i) {
    if (slots_.cv[member(i)] == 0 || !any_feasible) F.append(slots_.F.row(member(i)));
  }
  return normalization_.fit(F, Matrix(slots_.F, levels_.level(0)));
}

void VolumeSurvival::place(Index slot) {
  const MutableRow z = Z_.row(slot);
  normalization_.map(slots_.F.row(slot), z);
  sums_[slot] = 0;
  for (std::size_t j = 0; j < z.size(); ++j) {
    sums_[slot] += z[j];
    sides_(slot, j) = slots_.cv[slot] > 0 ? 0 : 1 - z[j] / reference_;
  }
}

void VolumeSurvival::claim_extremes(Index slot) {
  for (std::size_t role = 0; role < extremes_.size(); ++role) {
    if (const double score = extreme_point_score(Z_.row(slot), sums_[slot], role);
        score < extreme_scores_[role]) {
      extremes_[role] = slot;
      extreme_scores_[role] = score;
    }
  }
}

void VolumeSurvival::find_extremes() {
  std::ranges::fill(extreme_scores_, kInfinity);
  for (const Index slot : levels_.level(0)) claim_extremes(slot);
}

bool VolumeSurvival::is_extreme(Index slot) const {
  return std::ranges::find(extremes_, slot) != extremes_.end();
}

// The child wins every tie, so that the population can drift across a plateau.
Index VolumeSurvival::choose_worst() const {
  const std::span<const Index> last = levels_.level(levels_.n_levels() - 1);
  if (slots_.cv[last[0]] > 0) return most_infeasible(last);
  // Copies of a good point would push out the dominated members, and with them all variety.
  for (const Index slot : levels_.possible_copies(spare_, copies_)) {
    if (sums_[slot] == sums_[spare_] && slot != spare_ &&
        std::ranges::equal(slots_.F.row(slot), slots_.F.row(spare_)))
      return slot;
  }
  return levels_.n_levels() > 1 ? most_crowded(last) : least_contributor(last);
}

Index VolumeSurvival::most_infeasible(std::span<const Index> level) const {
  return *std::ranges::max_element(
      level, {}, [&](Index slot) { return std::pair(slots_.cv[slot], slot != spare_); });
}

Index VolumeSurvival::most_crowded(std::span<const Index> level) const {
  level = level.last(std::min(level.size(), kMostCompared));
  std::tuple<double, double, bool> least{kInfinity, kInfinity, true};
  Index found = level[0];
  double gaps[kMostCompared];
  std::ranges::fill(gaps, kInfinity);
  for (std::size_t i = 0; i < level.size(); ++i) {
    const Index slot = level[i];
    double gap = gaps[i];
    for (std::size_t k = i + 1; k < level.size(); ++k) {
      const double square = squared_distance(slot, level[k]);
      gap = std::min(gap, square), gaps[k] = std::min(gaps[k], square);
    }
    if (const std::tuple key{gap, -sums_[slot], slot == spare_}; key < least)
      std::tie(least, found) = std::tie(key, slot);
  }
  return found;
}

Index VolumeSurvival::least_contributor(std::span<const Index> level) const {
  std::tuple<double, double, bool> least{kInfinity, kInfinity, true};
  Index found = spare_;
  for (const Index slot : level) {
    if (volume_.surely_exceeds(slot, std::get<0>(least))) [[likely]]
      continue;
    const std::tuple key{volume_.contribution(slot), -sums_[slot], slot == spare_};
    if (key < least && !is_extreme(slot)) std::tie(least, found) = std::tie(key, slot);
  }
  return found;
}

}  // namespace manyfront
