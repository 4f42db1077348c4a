#include "manyfront/search.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/check.hpp"

namespace manyfront {

Search::Search(Bounds bounds, const PopulationView& initial, std::uint64_t seed)
    : bounds_(std::move(bounds)),
      random_(seed),
      n_obj_(initial.F.cols),
      n_constraints_(initial.constraints.cols) {
  require(initial.size() > 0, "the initial population is empty");
  require_valid(initial);
}

void Search::require_valid(const PopulationView& solutions) const {
  const std::size_t size = solutions.size();
  require(
      solutions.F.rows == size && solutions.constraints.rows == size && solutions.cv.size() == size,
      "X, F, the constraints and cv must have the same number of rows");
  require(solutions.F.cols == n_obj_ && solutions.constraints.cols == n_constraints_, "expected ",
          n_obj_, " objectives and ", n_constraints_, " constraints, got ", solutions.F.cols,
          " and ", solutions.constraints.cols);
  require_within(solutions.X, bounds_, "X");
  require_finite_points(solutions.F, "F");
  for (const double cv : solutions.cv) require(cv >= 0, "cv must be at least 0, got ", cv);
}

Serial Search::propose(MutableMatrixView children) {
  breed(children, proposed_);
  return std::exchange(proposed_, proposed_ + static_cast<Serial>(children.rows));
}

void Search::accept(const PopulationView& offspring, std::span<const Serial> serials) {
  require_valid(offspring);
  require(serials.size() == offspring.size(), "each solution needs one serial");
  update(offspring, serials);
}

void Search::sweep(const Problem& problem, std::size_t count, std::size_t batch_size) {
  require(batch_size > 0, "batch_size must be at least 1");
  require(problem.bounds().lower == bounds_.lower && problem.bounds().upper == bounds_.upper &&
              problem.n_obj() == n_obj_ && problem.n_ieq() == n_constraints_,
          "the problem does not match the population");
  Population batch(std::min(batch_size, count), bounds_.size(), n_obj_, n_constraints_);
  std::vector<Serial> serials(batch.size());
  while (count > 0) {
    const std::size_t size = std::min(batch_size, count);
    const MutableMatrixView X = batch.X.view().slice(0, size);
    std::iota(serials.begin(), serials.end(), propose(X));
    problem.evaluate(X, batch.F.view().slice(0, size), batch.constraints.view().slice(0, size));
    for (std::size_t i = 0; i < size; ++i) batch.cv[i] = violation(batch.constraints.row(i));
    n_swept_ += size;
    update(batch.view().slice(0, size), std::span(serials).first(size));
    count -= size;
  }
}

}  // namespace manyfront
