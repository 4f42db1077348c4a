// Volumes of unions of boxes. A box reaches from the origin to its row, and all sides are positive.
#pragma once

#include <cstddef>

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// For boxes in falling order of their last side, the volume that boxes first, first + 1, ... add
/// to those before them, by the WFG algorithm. Needs two objectives or more.
template <Isa>
double wfg_volume(MatrixView boxes, std::size_t first, std::size_t count);

/// The number of independently shifted copies of a quasi-random sequence.
inline constexpr std::size_t kReplicates = 32;

/// Samples are rays from the origin, along which the union is integrated exactly.
struct RaySampler {
  MatrixView boxes;  ///< within the unit cube
  /// Empty to aim rays through the unit cube. Otherwise they go through a box drawn by volume, and
  /// this holds each box's share of the total volume, accumulated.
  Row shares;
  Row steps;          ///< of the sequence, in m + 1 dimensions; the last picks the box
  MatrixView shifts;  ///< (m + 1) x kReplicates
};

/// Adds, to each replicate's sum, samples first, first + 1, ... of the union's volume, as a share
/// of the unit cube's or of the boxes' total.
template <Isa>
void sample_rays(const RaySampler& sampler, std::uint64_t first, std::size_t count, double* sums);

}  // namespace manyfront
