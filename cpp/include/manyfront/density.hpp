// Selection by strength and by the distances between solutions. Memory is O(m n) throughout.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// SPEA2's raw fitness (Zitzler, Laumanns and Thiele 2001): for each row, the sum over the rows
/// that dominate it of the number that each of those dominates. O(m n^2).
std::vector<double> strength_fitness(MatrixView F);

/// The distance from each row to the k-th nearest of the others. O(m n^2).
std::vector<double> neighbor_distance(MatrixView F, std::size_t k);

/// SPEA2's truncation: the `count` rows that stay if the one nearest to another is removed again
/// and again. Ties go by the second nearest, and so on. Usually O(m n^2).
std::vector<Index> thin_by_nearest(MatrixView F, std::size_t count);

/// The `count` rows that cover a normalised front: the distinct `first` rows, and then again and
/// again the row that is farthest from those chosen (Gonzalez 1985). In the distance from a chosen
/// row, an objective in which that row is the better one counts half, which favours the parts of
/// the front where a choice matters. O(m n count), in single precision.
std::vector<Index> covering_rows(MatrixView Z, std::span<const Index> first, std::size_t count);

/// C-TAEA's truncation (Li, Chen, Fu and Yao 2019): the `count` rows that stay if the fullest niche
/// loses the one of its closest two rows with the greater value, again and again. Of equally full
/// niches, that with the greatest such value goes first. O(m n k) for niches of k rows.
std::vector<Index> thin_by_niches(MatrixView Z, std::span<const Index> niches, Row values,
                                  std::size_t count);

/// AGE-MOEA's survival score (Panichella 2019) of a normalised front. The `first` rows have
/// infinity. Then, until `count` rows have a score, the row is taken for which the sum of the
/// distances to the two nearest taken rows, over its own length, is greatest. Distances and lengths
/// are p-norms. The other rows have 0. O(m n count).
std::vector<double> survival_scores(MatrixView Z, std::span<const Index> first, double p,
                                    std::size_t count);

}  // namespace manyfront
