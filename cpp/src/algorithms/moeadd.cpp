#include "manyfront/moeadd.hpp"

#include <algorithm>
#include <utility>

#include "core/check.hpp"
#include "decomposition/kernels.hpp"
#include "decomposition/pbi.hpp"
#include "manyfront/weights.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kInfeasibleCase = 8;

}  // namespace

// Algorithm 2.
MoeaDD::MoeaDD(Bounds bounds, MatrixView weights, const PopulationView& initial,
               const MoeaDDSettings& settings, std::uint64_t seed)
    : SteadyStateSearch(std::move(bounds), initial, settings.variation, seed),
      settings_(settings),
      slots_(initial.size() + 1, initial),
      spare_(static_cast<Index>(initial.size())),
      normalization_(initial, settings.scaling),
      levels_(initial.F),
      subregions_(one_per_solution(weights, initial), slots_.size()),
      pbi_(slots_.size()),
      z_(initial.F.cols),
      rivals_(variation_.crossover->n_parents()),
      near_(rivals_) {
  require_probability(settings.neighbor_prob, "neighbor_prob");
  manyfront::require_valid(Scalarizer{Scalarizer::Kind::pbi, settings.theta});
  settings_.neighbors = std::min(settings.neighbors, size());
  neighbors_ = nearest_neighbors(weights, settings_.neighbors);
  for (Index slot = 0; slot < size(); ++slot) {
    slots_.assign(slot, initial, slot);
    subregions_.add(slot, slot);
    if (initial.cv[slot] > 0) infeasible_.push_back(slot);
  }
  if (settings.scaling.normalize || settings.scaling.is_fixed()) associate_all();
}

Population MoeaDD::population() const {
  Population members(size(), slots_.view());
  for (std::size_t row = 0; row < size(); ++row) members.assign(row, slots_.view(), slot_of(row));
  return members;
}

std::vector<Index> MoeaDD::regions() const {
  std::vector<Index> result(size());
  for (std::size_t row = 0; row < size(); ++row) result[row] = subregions_.region_of(slot_of(row));
  return result;
}

std::uint64_t MoeaDD::mate(Serial serial, std::span<Index> parents) {
  const std::uint64_t key = random_.bits();
  mate_again(serial, key, parents);
  return key;
}

// Algorithm 3, with the tournaments of Algorithm 8 while any solution is infeasible.
void MoeaDD::mate_again(Serial serial, std::uint64_t key, std::span<Index> parents) {
  const auto region = static_cast<Index>(static_cast<std::uint64_t>(serial) % size());
  KeyedStream stream{key};
  const bool local = stream.uniform() < settings_.neighbor_prob;
  draw_parents(region, local, stream, parents);
  if (infeasible_.empty()) return;
  draw_parents(region, local, stream, rivals_);
  for (std::size_t i = 0; i < parents.size(); ++i) {
    if (slots_.cv[rivals_[i]] < slots_.cv[parents[i]]) parents[i] = rivals_[i];
  }
}

// Different solutions from k different neighbouring subregions; the whole population makes up for
// those that they lack.
void MoeaDD::draw_parents(Index region, bool local, KeyedStream& stream, std::span<Index> parents) {
  const auto is_repeat = [](const Index* first, const Index* last) {
    bool found = false;
    for (; first != last; ++first) found |= *first == *last;
    return found;
  };
  pool_.clear();
  const std::size_t t = settings_.neighbors;
  for (std::size_t i = 0; local && i < std::min(parents.size(), t); ++i) {
    do near_[i] = neighbors_[region * t + stream.below(t)];
    while (is_repeat(near_.data(), &near_[i]));
    for (const Index member : subregions_.members(near_[i])) pool_.push_back(member);
  }
  for (std::size_t i = 0; i < parents.size(); ++i) {
    if (i < pool_.size()) {
      parents[i] = std::exchange(pool_[i + stream.below(pool_.size() - i)], pool_[i]);
      continue;
    }
    do parents[i] = slot_of(stream.below(size()));
    while (i < size() && is_repeat(parents.data(), &parents[i]));
  }
}

// Algorithms 4 and 7.
void MoeaDD::accept_one(const PopulationView& offspring, std::size_t row, Serial) {
  epoch_ += normalization_.observe(offspring.F.row(row), offspring.cv[row]);
  normalization_.map(offspring.F.row(row), z_);
  const Index region = subregions_.nearest(z_);  // equation (6)
  if (offspring.cv[row] > 0 || !is_plainly_worst(offspring.F.row(row), region)) {
    const Index child = levels_.insert(offspring.F.row(row));  // takes the spare slot
    slots_.assign(child, offspring, row);
    if (slots_.cv[child] > 0) infeasible_.push_back(child);
    subregions_.add(child, region);
    pbi_[child].epoch = 0;

    spare_ = infeasible_.empty() ? choose_feasible(child) : choose_infeasible();
    levels_.remove(spare_);
    subregions_.remove(spare_);
    if (spare_ != child) note_change(child);
  }
  if (!normalization_.is_due()) return;
  slots_.assign(spare_, slots_.view(), slot_of(0));  // so that the removed solution does not count
  if (normalization_.rescale(slots_.view())) associate_all();
}

// Late in a run, most children would enter only to leave again, in case 1 or 2. z_ holds the
// child's normalised objectives.
bool MoeaDD::is_plainly_worst(Row f, Index region) {
  const std::span<const Index> rivals = subregions_.members(region);
  if (levels_.n_levels() > 1 || !infeasible_.empty() || !subregions_.crowded().empty())
    return false;
  const double own =
      pbi_value(z_.data(), subregions_.direction(region).data(), f.size(), settings_.theta);
  if (!(own > pbi(rivals[0]))) return false;
  const std::optional<Index> rank = levels_.rank_if_harmless(f);
  if (rank) ++case_counts_[*rank];
  return rank.has_value();
}

void MoeaDD::associate_all() {
  Matrix Z(size(), z_.size());
  for (std::size_t row = 0; row < size(); ++row)
    normalization_.map(slots_.F.row(slot_of(row)), Z.row(row));
  for (std::size_t row = 0; const Index region : subregions_.directions().nearest(Z)) {
    const Index slot = slot_of(row++);
    if (region == subregions_.region_of(slot)) continue;
    subregions_.remove(slot);
    subregions_.add(slot, region);
  }
  ++epoch_;
  note_change(spare_);
}

// Algorithm 7, lines 12 to 22, or Algorithm 9.
Index MoeaDD::choose_infeasible() {
  ++case_counts_[kInfeasibleCase - 1];
  const auto chosen = std::ranges::max_element(infeasible_, {}, [&](Index slot) {
    return std::pair(settings_.keep_isolated_infeasible && !subregions_.isolated(slot),
                     slots_.cv[slot]);
  });
  const Index slot = *chosen;
  infeasible_.erase(chosen);
  return slot;
}

// Algorithm 4, lines 4 to 25, or Algorithm 6.
Index MoeaDD::choose_feasible(Index child) {
  const auto count_case = [&](std::size_t number) { ++case_counts_[number - 1]; };
  if (levels_.n_levels() == 1) {
    count_case(1);
    return locate_worst();
  }
  const std::span<const Index> last = levels_.level(levels_.n_levels() - 1);
  if (last.size() == 1) {
    const bool isolated = subregions_.isolated(last[0]);
    count_case((last[0] == child ? 2 : 4) + isolated);
    return isolated && settings_.keep_isolated ? locate_worst() : last[0];
  }
  pool_.clear();
  for (const Index slot : last) pool_.push_back(subregions_.region_of(slot));
  const Index region = most_crowded(pool_);
  const bool isolated = subregions_.members(region).size() == 1;
  count_case(isolated ? 6 : 7);
  return isolated && settings_.keep_isolated ? locate_worst() : worst_in(region, false);
}

// Algorithm 5. With one solution more than subregions, some subregion is crowded.
Index MoeaDD::locate_worst() {
  return worst_in(subregions_.most_crowded_of_all(epoch_, [this](Index slot) { return pbi(slot); }),
                  true);
}

// Equation (7).
Index MoeaDD::most_crowded(std::span<const Index> candidates) {
  return subregions_.most_crowded(candidates, [this](Index slot) { return pbi(slot); });
}

// Equations (8) and (9).
Index MoeaDD::worst_in(Index region, bool by_level_first) {
  return std::ranges::max(subregions_.members(region), {}, [&](Index slot) {
    return std::pair(by_level_first ? levels_.rank(slot) : 0, pbi(slot));
  });
}

double MoeaDD::pbi(Index slot) {
  CachedPbi& cached = pbi_[slot];
  if (cached.epoch != epoch_) {
    normalization_.map(slots_.F.row(slot), z_);
    cached = {subregions_.pbi(slot, z_, settings_.theta), epoch_};
  }
  return cached.value;
}

}  // namespace manyfront
