#pragma once

#include "core/dispatch.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

/// Each child follows from its parents and its key alone.
template <Isa>
void apply_sbx(const Sbx& sbx, MatrixView X, std::span<const Index> parents, Keys keys,
               const Bounds& bounds, MutableMatrixView children);

/// The same for each row of X, whose variables mutate with probability `prob`.
template <Isa>
void apply_polynomial(double eta, double prob, Keys keys, const Bounds& bounds,
                      MutableMatrixView X);

/// An SBX value on the side of the parent `near` that lies within the bounds.
double redraw_sbx(double near, double far, double lower, double upper, double eta,
                  KeyedStream stream);

/// The polynomial mutation of x in one direction, cut off at the bound there. `u` is uniform.
double bounded_polynomial(double x, double lower, double upper, bool upwards, double eta, double u);

}  // namespace manyfront
