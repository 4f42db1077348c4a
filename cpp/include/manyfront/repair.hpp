// Steps towards the feasible region, by local linear models of black-box constraints.
#pragma once

#include <cstddef>
#include <span>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// The slopes of the constraints C at one `row` of X, with a row for each constraint.
///
/// They are fitted to the 2 n + 3 nearest points, with weights that fall as the square of the
/// distance. So a point's predecessor counts most, and repeated steps converge like the secant
/// method. O(points n + n^3 + constraints n^2).
Matrix fitted_slopes(MatrixView X, MatrixView C, Index row);

/// A Newton step from each of some `rows` of X, which lie in the unit cube.
///
/// C has the constraints of each point: first `n_ieq` inequalities, which hold up to 0, and then
/// equalities. A step leads to the nearest point of the cube that meets their linear models. If
/// `shared` has slopes, each step corrects those by a few secants (Broyden 1965) in O(points n).
/// Otherwise it fits its own.
Matrix newton_steps(MatrixView X, MatrixView C, std::size_t n_ieq, std::span<const Index> rows,
                    MatrixView shared);

}  // namespace manyfront
