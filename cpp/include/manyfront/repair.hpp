// Steps towards the feasible region, by local linear models of black-box constraints.
#pragma once

#include <cstddef>
#include <span>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// A Newton step from each of some `rows` of X, which lie in the unit cube.
///
/// C has the constraints of each point: first `n_ieq` inequalities, which hold up to 0, and then
/// equalities. Their slopes are fitted to the 2 n + 3 nearest points, with weights that fall as the
/// square of the distance. So a point's predecessor counts most, and repeated steps converge like
/// the secant method. The step leads to the nearest point of the cube that meets the models.
/// O(points n + n^3 + constraints n^2) for each row.
Matrix newton_steps(MatrixView X, MatrixView C, std::size_t n_ieq, std::span<const Index> rows);

}  // namespace manyfront
