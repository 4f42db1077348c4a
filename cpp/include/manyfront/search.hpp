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

  /// Whether designs may be evaluated that are then thrown away. Such evaluations never fail.
  virtual bool allows_speculation() const { return false; }
  /// Sets the values of `count` rows from `first` on, as if all rows of the block were to be kept.
  /// Several threads may call it at once for different rows.
  virtual void evaluate_ahead(Population&, std::size_t /*first*/, std::size_t /*count*/) {}
  /// Counts the leading rows of such a block as evaluated.
  virtual void keep(const PopulationView&) {}
};

/// Evaluates a problem, which never fails. It keeps a reference to the problem.
class ProblemEvaluator : public Evaluator {
 public:
  explicit ProblemEvaluator(const Problem& problem) : problem_(problem) {}
  std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) override;
  bool allows_speculation() const override { return true; }
  void evaluate_ahead(Population& block, std::size_t first, std::size_t count) override;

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
  /// The same, but X may have no columns, which spares a large copy.
  virtual Population values() const { return population(); }

  const Bounds& bounds() const { return bounds_; }

 protected:
  /// Checks the initial population as accept() checks offspring.
  Search(Bounds bounds, const PopulationView& initial, std::uint64_t seed);

  virtual void breed(MutableMatrixView children, Serial first) = 0;
  virtual void update(const PopulationView& offspring, std::span<const Serial> serials) = 0;

  /// How many children run_block() should get, or 0 if it cannot stand for such batches.
  virtual std::size_t block_size(std::size_t /*batch_size*/) const { return 0; }
  /// Breeds, evaluates and accepts `count` children, and counts them in `n_certain_`.
  virtual void run_block(Evaluator&, Population&, Serial /*first*/, std::size_t /*count*/) {}

  const Bounds bounds_;
  Random random_;
  std::size_t n_certain_ = 0;

 private:
  void require_valid(const PopulationView& solutions) const;
  void guarded_update(const PopulationView& offspring, std::span<const Serial> serials);
  void require_intact() const;
  void guarded_block(Evaluator& evaluator, std::size_t count);

  std::size_t size_, n_obj_, n_constraints_;
  Population batch_;  // kept for its memory
  bool is_updating_ = false;
  Serial proposed_ = 0;
};

}  // namespace manyfront
