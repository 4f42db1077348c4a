#include "hypervolume/boxes.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "core/sort.hpp"
#include "manyfront/dominance.hpp"

namespace manyfront {

Boxes::Boxes(MatrixView F, Row ref) : sides(F.rows, F.cols), rows(F.rows) {
  require_points(F, "F");
  require_objective_vector(ref, F.cols, "ref");
  std::size_t count = 0;
  for (Index i = 0; i < F.rows; ++i) {
    bool inside = true, infinite = false;
    for (std::size_t j = 0; j < F.cols; ++j) {
      const double side = sides(count, j) = ref[j] - F(i, j);
      inside &= side > 0;
      infinite |= std::isinf(side);
    }
    unbounded |= inside && infinite;
    rows[count] = i;
    count += inside;
  }
  sides.resize(count);
  rows.resize(count);
}

void Boxes::drop_covered() {
  Matrix negated = sides;
  for (double& side : negated.view().values()) side = -side;
  const std::vector<Index> ranks = pareto_rank(negated, 1);
  Matrix kept_sides(0, sides.cols());
  std::vector<Index> kept_rows;
  for (const Index i : lexicographic_order(negated)) {
    if (ranks[i] > 0) continue;
    if (!kept_rows.empty() &&
        std::ranges::equal(sides.row(i), kept_sides.row(kept_rows.size() - 1))) {
      continue;
    }
    kept_sides.append(sides.row(i));
    kept_rows.push_back(rows[i]);
  }
  sides = std::move(kept_sides);
  rows = std::move(kept_rows);
}

int Boxes::rescale() {
  int total = 0;
  for (std::size_t j = 0; j < sides.cols(); ++j) {
    double longest = 0;
    for (std::size_t i = 0; i < sides.rows(); ++i) longest = std::max(longest, sides(i, j));
    int exponent = 0;
    std::frexp(longest, &exponent);
    exponent = std::clamp(exponent, -1000, 1000);
    const double factor = std::ldexp(1.0, -exponent);
    for (std::size_t i = 0; i < sides.rows(); ++i) sides(i, j) *= factor;
    total += exponent;
  }
  return total;
}

}  // namespace manyfront
