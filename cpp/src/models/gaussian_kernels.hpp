// The dense algebra of a Gaussian process.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// Points in units of their length scales, and the greatest squared distance in each column.
struct ScaledPoints {
  MatrixView Z;
  Row caps;
  double smoothness;
};

// Below, L is the lower Cholesky factor of the correlations, with the reciprocals of its diagonal.

/// Fills the rows of L from `first` on. Each point has its own `noise`.
template <Isa>
void extend_factor(const ScaledPoints& points, Row noise, std::size_t first, MutableMatrixView L);

/// Multiplies a vector by the inverse of L, or of its transpose.
template <Isa>
void solve_triangle(MatrixView L, bool is_transposed, MutableRow values);

/// With v = L^-1 times a query's correlations to the points: v . residual, and v . v.
template <Isa>
void explain(const ScaledPoints& points, MatrixView L, Row residual, MatrixView queries,
             double* shifts, double* explained);

/// Half the trace of (w w^T - K^-1) dK, for the logarithm of each length scale and then the noise.
/// The `diagonal` of K^-1 is a by-product.
template <Isa>
void correlation_gradient(const ScaledPoints& points, MatrixView L, Row w, MutableRow gradient,
                          MutableRow diagonal);

}  // namespace manyfront
