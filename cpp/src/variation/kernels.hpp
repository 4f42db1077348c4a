#pragma once

#include "core/dispatch.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

template <Isa>
void apply_sbx(const Sbx& sbx, MatrixView X, std::span<const Index> parents, const Bounds& bounds,
               Random& random, MutableMatrixView children);

/// An SBX value on the given side that lies within the bounds; root is 1 / (eta + 1).
double redraw_sbx(double a, double b, double lower, double upper, bool upwards, double root,
                  Random& random);

}  // namespace manyfront
