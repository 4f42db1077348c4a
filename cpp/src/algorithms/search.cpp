#include "manyfront/search.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/check.hpp"
#include "core/parallel.hpp"

namespace manyfront {

std::optional<std::size_t> ProblemEvaluator::evaluate(Population& batch,
                                                      std::span<Serial> serials) {
  evaluate_ahead(batch, 0, serials.size());
  return serials.size();
}

void ProblemEvaluator::evaluate_ahead(Population& block, std::size_t first, std::size_t count) {
  problem_.evaluate(block.X.view().slice(first, count), block.F.view().slice(first, count),
                    block.constraints.view().slice(first, count));
  for (std::size_t i = first; i < first + count; ++i)
    block.cv[i] = violation(block.constraints.row(i));
}

Search::Search(Bounds bounds, const PopulationView& initial, std::uint64_t seed)
    : bounds_(std::move(bounds)),
      random_(seed),
      size_(initial.size()),
      n_obj_(initial.F.cols),
      n_constraints_(initial.constraints.cols),
      batch_(0, initial) {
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

void Search::require_intact() const {
  if (!is_updating_) return;
  throw std::runtime_error(
      "the search was interrupted within a step, and cannot go on; resume it from a checkpoint");
}

void Search::guarded_update(const PopulationView& offspring, std::span<const Serial> serials) {
  require_intact();
  is_updating_ = true;
  update(offspring, serials);
  is_updating_ = false;
}

Serial Search::propose(MutableMatrixView children) {
  require_intact();
  breed(children, proposed_);
  return std::exchange(proposed_, proposed_ + static_cast<Serial>(children.rows));
}

void Search::accept(const PopulationView& offspring, std::span<const Serial> serials) {
  require_valid(offspring);
  require(serials.size() == offspring.size(), "each solution needs one serial");
  guarded_update(offspring, serials);
}

void Search::sweep(const Problem& problem, std::size_t count, std::size_t batch_size) {
  require(problem.bounds().lower == bounds_.lower && problem.bounds().upper == bounds_.upper &&
              problem.n_obj() == n_obj_ && problem.n_ieq() == n_constraints_,
          "the problem does not match the population");
  ProblemEvaluator evaluator(problem);
  sweep(evaluator, count, batch_size);
}

void Search::guarded_block(Evaluator& evaluator, std::size_t count) {
  require_intact();
  is_updating_ = true;
  try {
    run_block(evaluator, batch_, proposed_, count);
  } catch (...) {  // the population may hold these
    evaluator.keep(batch_.view().slice(0, n_certain_));
    throw;
  }
  evaluator.keep(batch_.view().slice(0, std::exchange(n_certain_, 0)));
  proposed_ += static_cast<Serial>(count);
  is_updating_ = false;
}

std::size_t Search::sweep(Evaluator& evaluator, std::size_t count, std::size_t batch_size) {
  require(batch_size > 0, "batch_size must be at least 1");
  const std::size_t block = evaluator.allows_speculation() ? block_size(batch_size) : 0;
  std::vector<Serial> all_serials(std::min(block ? block : batch_size, count));
  if (batch_.size() < all_serials.size()) batch_ = Population(all_serials.size(), batch_.view());
  InterruptMeter meter;
  std::size_t n_proposed = 0;
  while (n_proposed < count && evaluator.goes_on()) {
    const std::size_t size = std::min(all_serials.size(), count - n_proposed);
    n_proposed += size;
    if (block) {
      guarded_block(evaluator, size);
    } else {
      const std::span<Serial> serials = std::span(all_serials).first(size);
      std::iota(serials.begin(), serials.end(), propose(batch_.X.view().slice(0, size)));
      const std::optional<std::size_t> n_succeeded = evaluator.evaluate(batch_, serials);
      if (!n_succeeded) break;
      if (*n_succeeded > 0)
        guarded_update(batch_.view().slice(0, *n_succeeded), serials.first(*n_succeeded));
    }
    meter.add(size * (size_ + bounds_.size()));
  }
  return n_proposed;
}

}  // namespace manyfront
