// Non-domination levels that follow insertions and removals.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "manyfront/box_tree.hpp"

namespace manyfront {

/// The efficient level update of Li, Deb, Zhang and Kwong (ENLU): an insertion pushes the points
/// that it dominates down one level, and so on downwards; a removal lifts them.
///
/// An update costs O(m n) if no other point moves and O(m n^2) at worst. Large levels lie in
/// trees, so that an update meets only the points near it. Memory is O(m n).
/// A point is known by its slot. The first points take slots 0, 1, ...; an insertion takes the slot
/// freed last, or else the next new one.
class NonDominatedLevels {
 public:
  explicit NonDominatedLevels(MatrixView F);

  /// Returns the point's slot. Throws std::invalid_argument on NaN or a wrong length.
  Index insert(Row point);
  /// The slot must be in use.
  void remove(Index slot);

  std::size_t size() const { return places_.size() - free_slots_.size(); }
  std::size_t n_obj() const { return values_.cols(); }
  std::size_t n_levels() const { return n_levels_; }
  Index rank(Index slot) const { return places_[slot].level; }
  Row point(Index slot) const { return values_.row(slot); }
  /// By slot; free slots hold values of no meaning.
  std::vector<Index> ranks() const;
  MatrixView points() const { return values_; }
  /// The slots of one level, in no particular order.
  std::span<const Index> level(std::size_t rank) const { return levels_[rank].slots; }
  /// Slots of its level, in their order there, among which are all that equal the point in `slot`.
  /// The result may lie in `room`.
  std::span<const Index> possible_copies(Index slot, std::vector<Index>& room) const;
  /// The level that a point would have, if that is 0 or 1 and no other point would move. There
  /// must be exactly one level.
  std::optional<Index> rank_if_harmless(Row point);

 private:
  struct Level {
    PointBlocks points;  // in the order of the slots, unless there is a tree
    std::vector<Index> slots;
    std::optional<BoxTree> tree = {};  // whose labels are slots
    std::size_t room = 0;              // insertions until the tree is built anew
  };
  struct Place {
    Index level;
    Index position;
    Index place_in_tree;
  };

  Index take_slot(Row point);
  void attach(Index slot, std::size_t level);
  void detach(Index slot);
  void open_level(std::size_t level);
  void close_level(std::size_t level);
  void renumber_from(std::size_t level);
  void rebuild(Level& level);
  std::size_t compare(const Level& level, Row point);
  void find_dominated(std::size_t level);

  Matrix values_;
  std::vector<Place> places_;
  std::vector<Index> free_slots_;
  std::vector<Level> levels_;  // those past n_levels_ are empty, and kept for their memory
  std::size_t n_levels_ = 0;
  std::vector<Index> moving_, found_, positions_;
};

}  // namespace manyfront
