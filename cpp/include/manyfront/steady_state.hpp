// What the algorithms that update their population child by child have in common.
#pragma once

#include <cstddef>

#include "manyfront/population.hpp"
#include "manyfront/problem.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

class SteadyState {
 public:
  virtual ~SteadyState() = default;

  /// Fills `children` with new solutions, for the next subproblems in turn.
  virtual void propose(MutableMatrixView children) = 0;

  /// Offers evaluated children to the population, one after the other. Throws
  /// std::invalid_argument, and changes nothing, if their shapes differ from the population's or a
  /// value is not finite.
  void accept(const PopulationView& offspring);

  /// Proposes, evaluates and accepts `count` children, `batch_size` at a time.
  void sweep(const Problem& problem, std::size_t count, std::size_t batch_size = 1);

  virtual Population population() const = 0;

  const Bounds& bounds() const { return bounds_; }

 protected:
  /// Checks the initial population as accept() checks offspring.
  SteadyState(Bounds bounds, const PopulationView& initial, std::uint64_t seed);

  virtual void accept_one(const PopulationView& offspring, std::size_t row) = 0;

  const Bounds bounds_;
  Random random_;

 private:
  void require_valid(const PopulationView& solutions) const;

  std::size_t n_obj_, n_constraints_;
};

}  // namespace manyfront
