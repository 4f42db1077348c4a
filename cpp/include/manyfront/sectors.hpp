// Niches in objective space: the cones around some directions.
#pragma once

#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

struct SectorWinners {
  std::vector<Index> rows;    ///< of the best point in each sector that has one
  std::vector<double> gains;  ///< of each point that is not old
};

/// A point lies in the sector of the unit direction on which its projection is longest. It wins
/// with the least finite cost. The gain of a new winner
/// is the share by which it undercuts the sector's best among the first `n_old` points, or a
/// fiftieth if none of those is there. O(points directions m).
SectorWinners sector_winners(MatrixView points, MatrixView directions, Row costs,
                             std::size_t n_old);

/// For each point, how much all its objectives could rise before a row of `front` is at least as
/// good in all of them. It is 0 if one is so already.
std::vector<double> leads_over(MatrixView points, MatrixView front);

}  // namespace manyfront
