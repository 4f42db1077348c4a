#include "manyfront/distances.hpp"

#include <cmath>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "indicators/kernels.hpp"

namespace manyfront {
namespace {

void require_two_sets(MatrixView F, MatrixView reference) {
  require(F.rows > 0, "F has no points");
  require(reference.rows > 0, "reference has no points");
  require(F.cols == reference.cols, "reference has ", reference.cols, " objectives, but F has ",
          F.cols);
  require_finite_points(F, "F");
  require_finite_points(reference, "reference");
}

double mean_distance(Gap gap, MatrixView targets, MatrixView queries) {
  std::vector<double> squares(queries.rows);
  const double nanoseconds = 0.1 * static_cast<double>(targets.values().size());
  parallel_ranges(queries.rows, nanoseconds, [&](std::size_t first, std::size_t count) {
    MANYFRONT_DISPATCH(least_gaps)(gap, targets, queries.slice(first, count), &squares[first]);
  });
  double total = 0;
  for (const double square : squares) total += std::sqrt(square);
  return total / static_cast<double>(queries.rows);
}

}  // namespace

double igd(MatrixView F, MatrixView reference) {
  require_two_sets(F, reference);
  return mean_distance(Gap::squared, F, reference);
}

double igd_plus(MatrixView F, MatrixView reference) {
  require_two_sets(F, reference);
  return mean_distance(Gap::squared_worse, F, reference);
}

double gd(MatrixView F, MatrixView reference) {
  require_two_sets(F, reference);
  return mean_distance(Gap::squared, reference, F);
}

}  // namespace manyfront
