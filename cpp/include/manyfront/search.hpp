// The state of one run of an algorithm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "manyfront/population.hpp"
#include "manyfront/problem.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// Proposals are numbered from 0 in their order. A solution from elsewhere has the serial -1.
using Serial = std::int64_t;

class Search {
 public:
  virtual ~Search() = default;

  /// Fills `children` with new solutions, and returns the serial of the first.
  Serial propose(MutableMatrixView children);

  /// Offers evaluated children to the population; any may be left out. Throws
  /// std::invalid_argument, and changes nothing, if their shapes differ from the population's or a
  /// value is not finite.
  void accept(const PopulationView& offspring, std::span<const Serial> serials);

  /// Proposes, evaluates and accepts `count` children, `batch_size` at a time.
  void sweep(const Problem& problem, std::size_t count, std::size_t batch_size = 1);

  virtual Population population() const = 0;

  /// The children that all sweeps have evaluated, also if one was interrupted.
  std::size_t n_swept() const { return n_swept_; }
  const Bounds& bounds() const { return bounds_; }

 protected:
  /// Checks the initial population as accept() checks offspring.
  Search(Bounds bounds, const PopulationView& initial, std::uint64_t seed);

  virtual void breed(MutableMatrixView children, Serial first) = 0;
  virtual void update(const PopulationView& offspring, std::span<const Serial> serials) = 0;

  const Bounds bounds_;
  Random random_;

 private:
  void require_valid(const PopulationView& solutions) const;

  std::size_t n_obj_, n_constraints_;
  Serial proposed_ = 0;
  std::size_t n_swept_ = 0;
};

}  // namespace manyfront
