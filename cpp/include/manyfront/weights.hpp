// Weight vectors on the unit simplex, and neighbourhoods among them.
#pragma once

#include <cstddef>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// The most numbers that a set of weights may hold: 800 MB.
inline constexpr std::size_t kMostWeightValues = 100'000'000;

/// Throws std::invalid_argument unless there is at least one row, and each holds n_obj finite,
/// non-negative values that are not all zero.
void require_weights(MatrixView weights, std::size_t n_obj);

/// All vectors of multiples of 1 / divisions that sum to 1 (Das and Dennis 1998), in rising
/// lexicographic order. Throws std::invalid_argument, with the count, past kMostWeightValues.
Matrix das_dennis(std::size_t n_obj, std::size_t divisions);

/// Moves points of the simplex apart by descending their Riesz energy. Each step costs O(m n^2).
/// The result is the same on every SIMD path.
Matrix repel_on_simplex(MatrixView start, std::size_t steps);

/// For each row, the k nearest rows by Euclidean distance: itself first, ties by index.
/// Returns n * k indices. O(m n^2) time and O(n k) memory.
std::vector<Index> nearest_neighbors(MatrixView points, std::size_t k);

/// `count` rows, each the farthest from those before it, starting with row 0. O(m n count).
std::vector<Index> farthest_points(MatrixView points, std::size_t count);

}  // namespace manyfront
