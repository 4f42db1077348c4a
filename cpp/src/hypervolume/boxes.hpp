// The hypervolume kernels see each point as the box from the origin to ref - point.
#pragma once

#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

struct Boxes {
  /// Checks the arguments, and keeps the rows of F that are below `ref` in every objective.
  Boxes(MatrixView F, Row ref);

  /// Drops repeated boxes and those within another.
  void drop_covered();

  /// Scales each objective by a power of two, so that its longest side lies in [1/2, 1) and no
  /// product of sides leaves the range of doubles needlessly. Returns the exponent that restores
  /// volumes.
  int rescale();

  Matrix sides;
  std::vector<Index> rows;  ///< the row of F behind each box
  bool unbounded = false;   ///< whether some side is infinite
};

}  // namespace manyfront
