#include "manyfront/levels.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "dominance/kernels.hpp"
#include "manyfront/dominance.hpp"

namespace manyfront {

NonDominatedLevels::NonDominatedLevels(MatrixView F)
    : values_(F), places_(F.rows), positions_(F.rows) {
  const std::vector<Index> ranks = pareto_rank(F);
  for (Index slot = 0; slot < F.rows; ++slot) {
    while (n_levels_ <= ranks[slot]) open_level(n_levels_);
    attach(slot, ranks[slot]);
  }
}

Index NonDominatedLevels::insert(Row point) {
  const Index slot = take_slot(point);

  // Its level is the first that holds no dominator; no later level holds one either.
  std::size_t level = 0;
  found_.clear();
  for (std::size_t end = n_levels_; level < end;) {
    const std::size_t middle = (level + end - 1) / 2;
    const std::size_t count = MANYFRONT_DISPATCH(compare_to_all)(
        levels_[middle].points, this->point(slot), positions_.data());
    if (count == kDominated) {
      level = middle + 1;
    } else {
      end = middle;
      found_.clear();
      for (std::size_t i = 0; i < count; ++i)
        found_.push_back(levels_[middle].slots[positions_[i]]);
    }
  }

  // `moving_` enters the level and pushes `found_` out of it.
  for (moving_.assign(1, slot);; find_dominated(++level)) {
    if (level == n_levels_ || found_.size() == levels_[level].slots.size()) {
      open_level(level);
      found_.clear();
    }
    for (const Index pushed : found_) detach(pushed);
    for (const Index entering : moving_) attach(entering, level);
    if (found_.empty()) return slot;
    moving_.swap(found_);
  }
}

void NonDominatedLevels::remove(Index slot) {
  std::size_t level = rank(slot);
  detach(slot);
  free_slots_.push_back(slot);

  // `moving_` has left the level; `found_` follows if nothing else there dominates it.
  for (moving_.assign(1, slot); !moving_.empty(); ++level) {
    if (levels_[level].slots.empty()) return close_level(level);
    find_dominated(level + 1);
    std::erase_if(found_, [&](Index below) {
      return MANYFRONT_DISPATCH(compare_to_all)(levels_[level].points, point(below),
                                                positions_.data()) == kDominated;
    });
    for (const Index lifted : found_) {
      detach(lifted);
      attach(lifted, level);
    }
    moving_.swap(found_);
  }
}

std::vector<Index> NonDominatedLevels::ranks() const {
  std::vector<Index> result(places_.size());
  std::ranges::transform(places_, result.begin(), &Place::level);
  return result;
}

Index NonDominatedLevels::take_slot(Row point) {
  require(point.size() == n_obj(), "the point has ", point.size(), " values, but the levels have ",
          n_obj(), " objectives");
  require(std::ranges::none_of(point, [](double v) { return std::isnan(v); }), "the point has NaN");
  if (free_slots_.empty()) {
    values_.append(std::vector(point.begin(), point.end()));  // `point` may lie within values_
    places_.emplace_back();
    positions_.emplace_back();
    return static_cast<Index>(places_.size() - 1);
  }
  const Index slot = free_slots_.back();
  free_slots_.pop_back();
  copy_row(point, values_.row(slot));
  return slot;
}

// Sets found_ to the members of a level that one of moving_, from the level above, dominates.
void NonDominatedLevels::find_dominated(std::size_t level) {
  found_.clear();
  if (level == n_levels_) return;
  const std::size_t count =
      MANYFRONT_DISPATCH(find_covered)(levels_[level].points, values_, moving_, positions_.data());
  for (std::size_t i = 0; i < count; ++i) found_.push_back(levels_[level].slots[positions_[i]]);
}

void NonDominatedLevels::attach(Index slot, std::size_t level) {
  auto& [points, slots] = levels_[level];
  places_[slot] = {static_cast<Index>(level), static_cast<Index>(slots.size())};
  points.append(point(slot));
  slots.push_back(slot);
}

void NonDominatedLevels::detach(Index slot) {
  const auto [level, position] = places_[slot];
  auto& [points, slots] = levels_[level];
  points.swap_remove(position);
  slots[position] = slots.back();
  places_[slots[position]].position = position;
  slots.pop_back();
}

void NonDominatedLevels::open_level(std::size_t level) {
  if (n_levels_ == levels_.size()) levels_.push_back({PointBlocks(n_obj()), {}});
  const auto spare = levels_.begin() + n_levels_++;
  std::rotate(levels_.begin() + level, spare, spare + 1);
  renumber_from(level + 1);
}

void NonDominatedLevels::close_level(std::size_t level) {
  std::rotate(levels_.begin() + level, levels_.begin() + level + 1, levels_.begin() + n_levels_--);
  renumber_from(level);
}

void NonDominatedLevels::renumber_from(std::size_t level) {
  for (; level < n_levels_; ++level) {
    for (const Index slot : levels_[level].slots) places_[slot].level = static_cast<Index>(level);
  }
}

}  // namespace manyfront
