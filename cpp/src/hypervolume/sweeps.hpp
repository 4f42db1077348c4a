// The hypervolume in few dimensions, by adding boxes in falling order of their last side.
#pragma once

#include "hypervolume/boxes.hpp"

namespace manyfront {

/// O(n) after sorting.
double sweep_2d(const Boxes& boxes);

/// O(n log n): a staircase holds the cross-section (Beume et al. 2009).
double sweep_3d(const Boxes& boxes);

/// O(n^2) at worst: each box adds its exclusive volume to the cross-section.
double sweep_4d(const Boxes& boxes);

}  // namespace manyfront
