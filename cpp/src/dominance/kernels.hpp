// Dominance tests of one point against many.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "core/dispatch.hpp"
#include "manyfront/box_tree.hpp"

namespace manyfront {

inline constexpr std::size_t kDominated = static_cast<std::size_t>(-1);

/// Returns kDominated if one of the points dominates p. Otherwise writes the positions of those
/// that p dominates, and returns their number.
template <Isa>
std::size_t compare_to_all(const PointBlocks& points, Row p, Index* positions);

/// Writes the positions of the points that some chosen row of `values` weakly dominates, and
/// returns their number.
template <Isa>
std::size_t find_covered(const PointBlocks& points, MatrixView values,
                         std::span<const Index> chosen, Index* positions);

/// The same two for the points of a tree, whose labels they write.
template <Isa>
std::size_t compare_to_tree(const BoxTree& tree, Row p, Index* labels);
template <Isa>
std::size_t find_covered_in(const BoxTree& tree, MatrixView values, std::span<const Index> chosen,
                            Index* labels);

/// Sets bit i of the zeroed `words` if p weakly dominates point i.
template <Isa>
void mark_covered(const PointBlocks& points, Row p, std::uint64_t* words);

/// The number of the points that dominate p.
template <Isa>
Index count_dominating(const PointBlocks& points, Row p);

/// The screen holds rows in single precision, a column after the other, in these two heights. A row
/// beats another if it is less in every objective.
inline constexpr std::size_t kSampleSize = 64, kMostStrong = 16;

/// A bit for each row of the sample that the point beats.
template <Isa>
std::uint64_t find_beaten(const float* sample, Row point);

/// The position of the candidate with most of those bits, where the `ignored` ones count less.
template <Isa>
std::size_t beats_most(std::span<const std::pair<std::uint64_t, Index>> candidates,
                       std::uint64_t ignored);

/// Of `size` rows of F (without a list, the first), writes those that fewer than `depth`, 1 or 2,
/// of the strong ones beat, and returns their number. `kept` may be `rows`.
template <Isa>
std::size_t keep_unbeaten(MatrixView F, const Index* rows, std::size_t size, const float* strong,
                          std::size_t n_strong, unsigned depth, Index* kept);

/// A block of the ranking: as many points as a cache line has bits.
inline constexpr std::size_t kBlockSize = 512;
/// The number of ranges into which the ranking divides each objective.
inline constexpr std::size_t kBuckets = 64;

/// Distinct points in lexicographic order, less their first objective: one of them dominates a
/// later one if it is nowhere greater.
struct SortedPoints {
  MatrixView values;
  const std::uint8_t* buckets;  ///< of each value; a greater value never has a lower bucket
  Index* ranks;                 ///< lower bounds, which the kernels raise
};

/// Raises the rank of each point of a block above those of the points before it that dominate it.
template <Isa>
void rank_within_block(SortedPoints points, std::span<const Index> block);

/// Raises the rank of each later point above those of the points of a block that dominate it.
/// The block is in falling order of rank.
template <Isa>
void rank_after_block(SortedPoints points, std::span<const Index> block,
                      std::span<const Index> later);

}  // namespace manyfront
