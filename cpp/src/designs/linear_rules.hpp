// Moving a design onto linear rules.
#pragma once

#include "manyfront/encoding.hpp"
#include "manyfront/polytope.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// Moves a design to a near one in the polytope, and returns whether it has found one. The polytope
/// must keep the sums of shares, and give no weight to permutations.
///
/// Distances are those of the box. Numbers with a step are projected as reals, and then fixed at
/// their nearest values, a few at a time, while the others are projected again.
bool move_onto(const Polytope& polytope, const Encoding& encoding, Random& random,
               MutableRow design);

}  // namespace manyfront
