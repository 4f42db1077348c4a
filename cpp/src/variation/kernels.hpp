#pragma once

#include "core/dispatch.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {

template <Isa>
void apply_sbx(const Sbx& sbx, MatrixView X, std::span<const Index> parents, const Bounds& bounds,
               Random& random, MutableMatrixView children);

template <Isa>
void apply_polynomial(double eta, double var_prob, MutableMatrixView X, const Bounds& bounds,
                      Random& random);

}  // namespace manyfront
