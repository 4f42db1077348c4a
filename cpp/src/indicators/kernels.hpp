// The nearest target of each query.
#pragma once

#include <cstddef>
#include <span>

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// How far a target t is from a query q.
enum class Gap {
  squared,        ///< the sum of (t - q)^2
  squared_worse,  ///< the sum of max(t - q, 0)^2
};

/// Writes each query's least gap to any target.
template <Isa>
void least_gaps(Gap gap, MatrixView targets, MatrixView queries, double* out);

}  // namespace manyfront
