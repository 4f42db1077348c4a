#include "manyfront/levels.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "dominance/kernels.hpp"
#include "manyfront/dominance.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kLeastIndexed = 600, kMostIndexedObjectives = 8, kLeafFill = 11;

}  // namespace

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
    const std::size_t count = compare(levels_[middle], this->point(slot));
    if (count == kDominated) {
      level = middle + 1;
    } else {
      end = middle;
      found_.assign(positions_.data(), positions_.data() + count);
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
    std::erase_if(found_,
                  [&](Index below) { return compare(levels_[level], point(below)) == kDominated; });
    for (const Index lifted : found_) {
      detach(lifted);
      attach(lifted, level);
    }
    moving_.swap(found_);
  }
}

std::span<const Index> NonDominatedLevels::possible_copies(Index slot,
                                                           std::vector<Index>& room) const {
  const Level& level = levels_[rank(slot)];
  if (!level.tree) return level.slots;
  room.clear();
  level.tree->for_leaves_near(point(slot), 0, [&](std::size_t first) {
    for (std::size_t place = first; place < first + BoxTree::kLeaf; ++place) {
      if (*level.tree->points().at(place) == point(slot)[0])
        room.push_back(level.tree->label(place));
    }
  });
  std::ranges::sort(room, {}, [&](Index other) { return places_[other].position; });
  return room;
}

std::optional<Index> NonDominatedLevels::rank_if_harmless(Row point) {
  const std::size_t count = compare(levels_[0], point);
  return count == kDominated ? 1 : count == 0 ? std::optional<Index>(0) : std::nullopt;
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

// As compare_to_all(), but it leaves slots in positions_.
std::size_t NonDominatedLevels::compare(const Level& level, Row point) {
  if (level.tree) return MANYFRONT_DISPATCH(compare_to_tree)(*level.tree, point, positions_.data());
  const std::size_t count =
      MANYFRONT_DISPATCH(compare_to_all)(level.points, point, positions_.data());
  for (std::size_t i = 0; count != kDominated && i < count; ++i)
    positions_[i] = level.slots[positions_[i]];
  return count;
}

// Sets found_ to the members of a level that one of moving_, from the level above, dominates.
void NonDominatedLevels::find_dominated(std::size_t level) {
  found_.clear();
  if (level == n_levels_) return;
  const auto& [points, slots, tree, room] = levels_[level];
  const std::size_t count =
      tree ? MANYFRONT_DISPATCH(find_covered_in)(*tree, values_, moving_, positions_.data())
           : MANYFRONT_DISPATCH(find_covered)(points, values_, moving_, positions_.data());
  for (std::size_t i = 0; i < count; ++i)
    found_.push_back(tree ? positions_[i] : slots[positions_[i]]);
}

void NonDominatedLevels::attach(Index slot, std::size_t level) {
  auto& [points, slots, tree, room] = levels_[level];
  places_[slot] = {static_cast<Index>(level), static_cast<Index>(slots.size()), 0};
  slots.push_back(slot);
  if (!tree) {
    points.append(point(slot));
    if (slots.size() >= kLeastIndexed && n_obj() <= kMostIndexedObjectives) rebuild(levels_[level]);
  } else if (room == 0 || 8 * slots.size() > 7 * tree->points().size()) {
    rebuild(levels_[level]);
  } else {
    --room;
    places_[slot].place_in_tree = static_cast<Index>(tree->insert(point(slot), slot));
  }
}

void NonDominatedLevels::detach(Index slot) {
  const auto [level, position, place] = places_[slot];
  auto& [points, slots, tree, room] = levels_[level];
  tree ? tree->erase(place) : points.swap_remove(position);
  slots[position] = slots.back();
  places_[slots[position]].position = position;
  slots.pop_back();
  if (tree && 3 * slots.size() < tree->points().size()) rebuild(levels_[level]);
}

void NonDominatedLevels::rebuild(Level& level) {
  const Matrix members(values_, level.slots);
  const bool is_large = 3 * members.rows() >= 2 * kLeastIndexed;
  level.points = is_large ? PointBlocks(n_obj()) : PointBlocks(members);
  if (!is_large) return level.tree.reset();
  BoxTree& tree = level.tree.emplace(members, kLeafFill);
  level.room = 2 * members.rows();
  for (Index place = 0; place < tree.points().size(); ++place) {
    if (tree.is_free(place)) continue;
    tree.relabel(place, level.slots[tree.label(place)]);
    places_[tree.label(place)].place_in_tree = place;
  }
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
