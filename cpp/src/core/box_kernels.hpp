#pragma once

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// The squared distances from p to the boxes with two blocks of corners, as in PointBlocks. They
/// are NaN for the spare places only.
template <Isa>
void box_gaps(const double* lower, const double* upper, Row p, double* gaps);

}  // namespace manyfront
