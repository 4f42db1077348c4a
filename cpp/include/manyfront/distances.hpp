// Indicators made of distances between two sets of points. Both must be finite and not empty.
// Each costs O(m n r) for n points and r reference points.
#pragma once

#include "manyfront/matrix.hpp"

namespace manyfront {

/// The mean distance from a reference point to the nearest row of F.
double igd(MatrixView F, MatrixView reference);

/// As igd(), but only the objectives in which the row of F is worse count (Ishibuchi et al. 2015).
double igd_plus(MatrixView F, MatrixView reference);

/// The mean distance from a row of F to the nearest reference point.
double gd(MatrixView F, MatrixView reference);

}  // namespace manyfront
