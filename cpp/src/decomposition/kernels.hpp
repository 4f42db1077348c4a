// One objective vector against many weight vectors.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/box_tree.hpp"
#include "manyfront/population.hpp"
#include "manyfront/scalarize.hpp"

namespace manyfront {

/// Throws std::invalid_argument if the parameter is out of range.
void require_valid(const Scalarizer& scalarizer);

/// Returns the weights, after checking that they are valid and as many as the solutions.
MatrixView one_per_solution(MatrixView weights, const PopulationView& solutions);

/// The rows scaled to length 1.
Matrix unit_rows(MatrixView weights);

/// The rows with each 0 raised to 1e-6 of the greatest. A weight of 0 would make a subproblem blind
/// to that objective, and keep dominated solutions.
Matrix floored_rows(MatrixView weights);

/// The position of the direction with the greatest dot product with z; the first of equals.
template <Isa>
Index best_aligned(const PointBlocks& directions, Row z);

/// The same among the labels of a tree. `unit` is z at length 1, and `length` was its length.
template <Isa>
Index best_aligned_in(const BoxTree& directions, Row z, Row unit, double length);

/// As best_aligned(), for each row of Z.
template <Isa>
void best_aligned_rows(MatrixView directions, MatrixView Z, Index* positions);

/// Writes the positions i of the weight vectors under which z has a value of at most limits[i], and
/// those values. Returns their number. The limits are padded to a whole block.
template <Isa>
std::size_t find_improved(const Scalarizer& scalarizer, const PointBlocks& weights, Row z,
                          const double* limits, Index* positions, double* values);

/// Sets out[i] to the value of z = f - ideal under weight vector i. Up to 7 more elements are
/// overwritten. For PBI, the weights must have length 1.
template <Isa>
void scalarize_point(const Scalarizer& scalarizer, const PointBlocks& weights, Row z, double* out);

/// The same for row i of Z under weight vector i.
template <Isa>
void scalarize_rows(const Scalarizer& scalarizer, const PointBlocks& weights, MatrixView Z,
                    double* out);

}  // namespace manyfront
