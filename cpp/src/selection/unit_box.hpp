#pragma once

#include <algorithm>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Each column scaled to run from 0 to 1; a constant one becomes 0. F must have a row.
inline Matrix in_unit_box(Matrix F) {
  for (std::size_t j = 0; j < F.cols(); ++j) {
    // Halved, so that no difference overflows.
    double least = F(0, j) / 2, most = least;
    for (std::size_t i = 0; i < F.rows(); ++i) {
      least = std::min(least, F(i, j) /= 2);
      most = std::max(most, F(i, j));
    }
    for (std::size_t i = 0; i < F.rows(); ++i)
      F(i, j) = most > least ? (F(i, j) - least) / (most - least) : 0;
  }
  return F;
}

}  // namespace manyfront
