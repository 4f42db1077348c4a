// One objective vector against many weight vectors.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/point_blocks.hpp"
#include "manyfront/scalarize.hpp"

namespace manyfront {

/// Throws std::invalid_argument if the parameter is out of range.
void require_valid(const Scalarizer& scalarizer);

/// The rows scaled to length 1.
Matrix unit_rows(MatrixView weights);

/// The position of the direction with the greatest dot product with z; the first of equals.
template <Isa>
Index best_aligned(const PointBlocks& directions, Row z);

/// Writes the value of z = f - ideal under each weight vector, rounded up to a whole block.
/// For PBI, the weights must have length 1.
template <Isa>
void scalarize_point(const Scalarizer& scalarizer, const PointBlocks& weights, Row z, double* out);

}  // namespace manyfront
