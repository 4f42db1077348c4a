// Small symmetric systems, by Cholesky's method.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/vectors.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// Replaces the lower half of A by its factor. A pivot below `least_pivot` is raised to that.
inline void cholesky_factor(MutableMatrixView A, double least_pivot = -kInfinity) {
  for (std::size_t i = 0; i < A.rows; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      const double rest = A(i, j) - dot(A.row(i).first(j), A.row(j));
      A(i, j) = j < i ? rest / A(j, j) : std::sqrt(std::max(rest, least_pivot));
    }
  }
}

/// Replaces b by the x of A x = b, given the factor L of A.
inline void cholesky_solve(MatrixView L, MutableRow b) {
  for (std::size_t i = 0; i < L.rows; ++i) b[i] = (b[i] - dot(L.row(i).first(i), b)) / L(i, i);
  for (std::size_t i = L.rows; i-- > 0;) {
    b[i] /= L(i, i);
    for (std::size_t j = 0; j < i; ++j) b[j] -= L(i, j) * b[i];
  }
}

}  // namespace manyfront
