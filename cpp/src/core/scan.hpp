// Searches for invalid values. Each returns the flat position of the first, or the number of
// values.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// NaN counts as above every limit.
template <Isa>
std::size_t find_magnitude_above(Row values, double limit);

/// NaN counts as outside.
template <Isa>
std::size_t find_outside(MatrixView X, Row lower, Row upper);

}  // namespace manyfront
