// The state of one run of an algorithm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "manyfront/population.hpp"
#include "manyfront/problem.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// Proposals are numbered from 0 in their order. A solution from elsewhere has the serial -1.
using Serial = std::int64_t;

/// Gives the proposals of a sweep their values.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// Asked before each batch is proposed.
  virtual bool goes_on() { return true; }

  /// The first rows of `batch` hold a proposal for each serial. This sets their values, moves the
  /// rows and serials of those that have succeeded to the front, and returns their number. No
  /// number ends the sweep, with this batch proposed and not accepted.
  virtual std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) = 0;
};

/// Evaluates a problem, which never fails. It keeps a reference to the problem.
class ProblemEvaluator : public Evaluator {
 public:
  explicit ProblemEvaluator(const Problem& problem) : problem_(problem) {}
  std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) override;

 private:
  const Problem& problem_;
};

/// If an exception, such as an interrupt, breaks off an update of the population, then only
/// population() can still be used; the other steps throw std::runtime_error.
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
  /// The same with any evaluator, which may end it early. Returns the number of proposals.
  std::size_t sweep(Evaluator& evaluator, std::size_t count, std::size_t batch_size);

  virtual Population population() const = 0;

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
  void guarded_update(const PopulationView& offspring, std::span<const Serial> serials);
  void require_intact() const;

  std::size_t size_, n_obj_, n_constraints_;
  bool is_updating_ = false;
  Serial proposed_ = 0;
};

}  // namespace manyfront
