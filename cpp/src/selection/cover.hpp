// The SIMD kernel of covering_rows().
#pragma once

#include <span>

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// Fills `chosen` from the place `n_given` on.
template <Isa>
void choose_cover(MatrixView Z, std::span<Index> chosen, std::size_t n_given);

}  // namespace manyfront
