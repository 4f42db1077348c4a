// Dense linear algebra for small matrices. Rows are padded with zeros to a multiple of kPadding.
#pragma once

#include "core/dispatch.hpp"
#include "core/round_up.hpp"
#include "manyfront/point_blocks.hpp"

namespace manyfront {

inline constexpr std::size_t kPadding = 8;
constexpr std::size_t padded(std::size_t size) { return round_up(size, kPadding); }

/// Adds the transpose of A times A to C, on and below its diagonal.
template <Isa>
void add_cross_product(MatrixView A, MutableMatrixView C);

/// Sets C to A times its transpose, as far as A has rows.
template <Isa>
void row_products(MatrixView A, MutableMatrixView C);

/// Sets `mean` to that of some rows of A, and `centred` to those rows less their mean.
template <Isa>
void centre_rows(MatrixView A, std::span<const Index> rows, MutableRow mean,
                 MutableMatrixView centred);

/// Takes from a row its parts along the orthonormal rows of `basis`, writes their sizes, and
/// returns the square of what is left.
template <Isa>
double remove_components(MutableRow row, MatrixView basis, double* coordinates);

/// The same, but scales what is left to length 1, or to 0 if it is tiny, and returns its length.
template <Isa>
double keep_orthogonal_part(MutableRow row, MatrixView basis);

/// Sets `out` to the sum of the first rows of A, each times its coefficient.
template <Isa>
void combine_rows(MatrixView A, Row coefficients, MutableRow out);

/// Householder's reduction of the leading symmetric block of A, as large as `diagonal`. beside[k]
/// joins rows k - 1 and k. Row k of A then holds the v of its reflection, 1 - v v^T, which acts on
/// the first k coordinates.
template <Isa>
void tridiagonalize(MutableMatrixView A, MutableRow diagonal, MutableRow beside);

/// Turns eigenvectors of the tridiagonal matrix into those of the block that it came from.
template <Isa>
void undo_reflections(MatrixView A, std::size_t size, MutableMatrixView vectors);

/// The greatest eigenvalues in falling order, to about 1e-15, if all lie between 0 and 1.
template <Isa>
void tridiagonal_eigenvalues(Row diagonal, Row beside, MutableRow values);

/// For each point, the squared distances to `origin` and to the affine subspace through it that the
/// orthonormal rows of `basis` span. Up to 7 more elements are overwritten.
template <Isa>
void squared_distances(const PointBlocks& points, Row origin, MatrixView basis, double* to_origin,
                       double* to_subspace);

/// Sets the rows of `vectors` to the leading unit eigenvectors of the positive semidefinite block
/// of A, `size` rows high, which it overwrites. O(size^3), with a small factor.
void leading_eigenvectors(MutableMatrixView A, std::size_t size, MutableMatrixView vectors);

/// Makes a row a unit vector that is orthogonal to the orthonormal rows before it. One that lies in
/// their span is replaced. Only the first `size` columns count.
void orthonormalize(MutableMatrixView vectors, std::size_t row, std::size_t size);

}  // namespace manyfront
