// One scalarized subproblem for each weight vector. Objectives z are measured from the ideal point.
#pragma once

#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "manyfront/point_blocks.hpp"
#include "manyfront/scalarize.hpp"

namespace manyfront {

/// Except for PBI, a weight of 0 counts as 1e-6 of the greatest in its vector.
class Subproblems {
 public:
  Subproblems(const Scalarizer& scalarizer, MatrixView weights);

  /// The weights of some subproblems, as values() takes them.
  PointBlocks blocks(std::span<const Index> which) const;
  const PointBlocks& blocks() const { return blocks_; }
  Row weights(Index subproblem) const { return weights_.row(subproblem); }

  /// The value of z for each of those subproblems. Both functions may write 7 more elements.
  void values(const PointBlocks& which, Row z, double* out) const;
  /// Writes the positions i among those at which the value of z is at most limits[i], and these
  /// values, and returns their number. All three arrays need 8 more elements.
  std::size_t improved(const PointBlocks& which, Row z, const double* limits, Index* positions,
                       double* values) const;
  /// The value of row i of Z for subproblem i.
  void own_values(MatrixView Z, double* out) const;

  std::size_t size() const { return weights_.rows(); }
  std::size_t n_obj() const { return weights_.cols(); }

 private:
  Scalarizer scalarizer_;
  Matrix weights_;
  PointBlocks blocks_;
};

/// The subproblems that keep the extreme points of the front: for each objective, the one whose
/// place lies nearest to that axis, if one has at least 90% of its sum there and the places are at
/// least twice as many as the objectives. Less violation wins, and then a solution that reaches
/// further along the axis at less distance from it.
class ExtremeSubproblems {
 public:
  explicit ExtremeSubproblems(MatrixView places);
  ExtremeSubproblems() = default;  ///< none

  std::span<const Index> subproblems() const { return subproblems_; }
  /// Takes note of the solutions that they hold, which are rows of Z.
  void set(MatrixView Z, Row cv);
  /// Returns the subproblems that a solution wins, and takes note of that. O(m).
  std::span<const Index> offer(Row z, double cv);

 private:
  std::vector<Index> subproblems_, axes_, won_;
  std::vector<std::pair<double, double>> standings_;
};

/// Holds a solution for each Chebyshev subproblem, and finds those of all that serve one best.
/// Less violation comes first. A search costs O(m N): it screens in single precision, and compares
/// only the doubtful solutions exactly.
class ChebyshevElites {
 public:
  ChebyshevElites(MatrixView weights, std::size_t n_elite);

  void set(Index solution, Row z, double cv);
  /// The `n_elite` best solutions, in no particular order. The next call overwrites them.
  std::span<const Index> elite(Index subproblem);

  double value(Row z, Index subproblem) const;
  /// Whether a solution is at least as good for a subproblem as the one that it has.
  bool improves(Row z, double cv, Index subproblem) const;
  /// The subproblem that would gain most from a solution.
  Index best_served(Row z, double cv) const;

  std::size_t size() const { return weights_.rows(); }
  std::size_t n_obj() const { return weights_.cols(); }

 private:
  std::size_t n_elite_, padded_size_;
  Matrix weights_, Z_;
  std::vector<double> cv_;
  LineVector<float> rough_columns_;  // of Z; infinite for infeasible solutions
  LineVector<float> rough_weights_, rough_values_;
  LineVector<float> cutoffs_;  // of each subproblem's last elite
  std::vector<Index> elite_, possible_;
  std::vector<std::tuple<double, double, Index>> doubtful_;
};

}  // namespace manyfront
