// Evaluated solutions, as parallel arrays.
#pragma once

#include <cstddef>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

struct PopulationView {
  MatrixView X;
  MatrixView F;
  MatrixView constraints;  ///< carried along with each solution, never read
  Row cv;                  ///< total constraint violation; 0 is feasible

  std::size_t size() const { return X.rows; }
  PopulationView slice(std::size_t first, std::size_t count) const {
    return {X.slice(first, count), F.slice(first, count), constraints.slice(first, count),
            cv.subspan(first, count)};
  }
};

struct Population {
  Matrix X, F, constraints;
  std::vector<double> cv;

  Population(std::size_t size, std::size_t n_var, std::size_t n_obj, std::size_t n_constraints)
      : X(size, n_var), F(size, n_obj), constraints(size, n_constraints), cv(size) {}
  explicit Population(const PopulationView& solutions)
      : X(solutions.X),
        F(solutions.F),
        constraints(solutions.constraints),
        cv(solutions.cv.begin(), solutions.cv.end()) {}
  /// Room for `size` solutions of the same shape as those of `model`.
  Population(std::size_t size, const PopulationView& model)
      : Population(size, model.X.cols, model.F.cols, model.constraints.cols) {}

  std::size_t size() const { return cv.size(); }
  PopulationView view() const { return {X, F, constraints, cv}; }

  void assign(std::size_t to, const PopulationView& source, std::size_t from) {
    copy_row(source.X.row(from), X.row(to));
    copy_row(source.F.row(from), F.row(to));
    copy_row(source.constraints.row(from), constraints.row(to));
    cv[to] = source.cv[from];
  }
};

/// The least violation, and the least value of each objective among the solutions that have it.
struct Summary {
  double cv;
  std::vector<double> best;
};

/// There must be at least one solution.
Summary summarize(MatrixView F, Row cv);

/// The sum of the positive values of g.
inline double violation(Row g) {
  double total = 0;
  for (const double value : g) total += value > 0 ? value : 0;
  return total;
}

/// The same, plus the amounts by which |h| exceeds its tolerance; NaN if any value is. It adds in
/// pairs, which keeps the rounding error of many constraints small.
double violation(Row g, Row h, Row tolerances);
/// With one tolerance for all.
double violation(Row g, Row h, double tolerance);

}  // namespace manyfront
