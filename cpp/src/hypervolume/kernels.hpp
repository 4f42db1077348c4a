// The SIMD parts of the hypervolume. A matrix of `boxes` holds their sides, which lie in (0, 1].
#pragma once

#include <cstddef>

#include "core/dispatch.hpp"
#include "core/sobol.hpp"
#include "hypervolume/splitting.hpp"
#include "manyfront/point_blocks.hpp"

namespace manyfront {

/// For boxes in falling order of their last side, the volume that boxes first, first + 1, ... add
/// to those before them, by the WFG algorithm. Needs two objectives or more.
template <Isa>
double wfg_volume(MatrixView boxes, std::size_t first, std::size_t count);

inline constexpr std::uint32_t kFewBoxes = 64;

/// As add_volume(), for a region with 1 to kFewBoxes members.
template <Isa>
void split_few(Measure measure, MatrixView corners, const Region& region, Tally& tally);

inline constexpr std::size_t kSomeBoxes = 4095;

/// As add_volume(), for a region with 1 to kSomeBoxes members in 4 to 6 dimensions.
template <Isa>
void sum_over_bounds(Measure measure, MatrixView corners, const Region& region, Tally& tally);

/// A box that reaches `corner` in all dimensions but one covers a whole slab below it. This raises
/// `lower` past all such slabs, and returns false if a box other than `ignored` covers everything.
template <Isa>
bool raise_lower(const PointBlocks& corners, std::size_t ignored, Row corner, MutableRow lower);

/// Writes the rising positions of the corners that exceed `lower` everywhere, and returns their
/// number.
template <Isa>
std::size_t find_above(const PointBlocks& corners, Row lower, Index* positions);

/// The number of independently shifted copies of a quasi-random sequence.
inline constexpr std::size_t kReplicates = 32;

/// Samples are rays from the origin, along which the union is integrated exactly.
struct RaySampler {
  MatrixView boxes;  ///< within the unit cube
  /// Empty to aim rays through the unit cube. Otherwise they go through a box drawn by volume, and
  /// this holds each box's share of the total volume, accumulated.
  Row shares;
  const SobolDirections* directions;  ///< in m + 1 dimensions; the last picks the box
  const std::uint64_t* shifts;        ///< for each dimension, a digital shift per replicate
};

/// Adds, to each replicate's sum, samples first, first + 1, ... of the union's volume, as a share
/// of the unit cube's or of the boxes' total.
template <Isa>
void sample_rays(const RaySampler& sampler, std::uint64_t first, std::size_t count, double* sums);

}  // namespace manyfront
