// Volumes by pivot splitting (Jaszkiewicz's QHV-II, 2018).
//
// One box, the pivot, is set aside. The rest of the region falls into a disjoint part per
// dimension, and each part is solved in the same way with only the boxes that reach into it.
#pragma once

#include <cstdint>
#include <vector>

#include "core/parallel.hpp"
#include "manyfront/hypervolume.hpp"

namespace manyfront {

/// A box of space, and the rows of some matrix of corners that exceed `lower` in every dimension.
/// Each of them covers all of the region that lies below it.
struct Region {
  std::vector<double> lower, upper;
  std::vector<Index> members;
  double share = 1;  ///< of the whole work, as guessed
};

/// The uncovered volume is summed from its own parts, not left over from a subtraction, so it keeps
/// its relative accuracy however small it is.
enum class Measure { covered, uncovered };

struct Tally {
  double volume = 0;
  double limit = kInfinity;  ///< past it, the work may stop
  InterruptMeter meter;
  Progress* progress = nullptr;

  bool is_over_limit() const { return volume > limit; }
};

inline void add_progress(Progress* progress, double share) {
  for (double old = progress ? progress->load() : 0;
       progress && !progress->compare_exchange_weak(old, old + share);) {
  }
}

/// A guess at the work of a part with that many boxes. The pivot with the least total is taken.
template <class Number>
constexpr Number part_cost(Number size) {
  return size * size * size * size;
}

/// Adds the measure of the region to the tally.
void add_volume(Measure measure, MatrixView corners, const Region& region, Tally& tally);

/// The covered volume, on several threads if it is much work.
double covered_volume(MatrixView corners, const Region& region, Progress* progress = nullptr);

/// A rough time for n boxes in m dimensions, to decide on threads.
double splitting_nanoseconds(std::size_t n, std::size_t m);

}  // namespace manyfront
