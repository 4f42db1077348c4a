// Variation operators. They keep children within the bounds and fixed variables at their value.
//
// Each is described for real variables. Where Bounds::layout declares others, a crossover ends with
// cross_discrete() on its first two parents, and a mutation uses integer_step() and
// mutate_unordered(); see discrete.hpp.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

class Crossover {
 public:
  virtual ~Crossover() = default;
  virtual std::size_t n_parents() const = 0;
  /// Whether the first parent should be the solution that the child is meant to replace.
  virtual bool has_target() const { return false; }

  /// Makes one child from each n_parents() consecutive entries of `parents`, which are rows of X.
  virtual void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds,
                     Random& random, MutableMatrixView children) const = 0;
};

class Mutation {
 public:
  virtual ~Mutation() = default;
  virtual void apply(MutableMatrixView X, const Bounds& bounds, Random& random) const = 0;
};

/// Simulated binary crossover (Deb and Agrawal 1995), with its distribution cut off at the bounds.
///
/// A mating crosses with probability `prob`, and then each variable with probability `var_prob`. A
/// crossed variable takes the lower or the upper of the two SBX values at random; the others keep
/// the first parent's.
class Sbx final : public Crossover {
 public:
  explicit Sbx(double eta = 30, double prob = 1, double var_prob = 0.5);
  std::size_t n_parents() const override { return 2; }
  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
             MutableMatrixView children) const override;

  const double eta, prob, var_prob;
};

/// Differential evolution (Storn and Price 1997) on the parents (target, base, a, b), or, with
/// `from_target`, on (target, a, b). One variable, and each other with probability `rate`, becomes
/// base + scale (a - b); the rest keep the target's value. A value past a bound goes halfway from
/// the target's to that bound.
class DifferentialEvolution final : public Crossover {
 public:
  explicit DifferentialEvolution(double scale = 0.5, double rate = 1, bool from_target = false);
  std::size_t n_parents() const override { return from_target ? 3 : 4; }
  bool has_target() const override { return true; }
  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
             MutableMatrixView children) const override;

  const double scale, rate;
  const bool from_target;
};

/// Parent-centric crossover of three parents (Deb, Anand and Joshi 2002), in units of the bounds'
/// widths. The child is the first parent, moved along the line from their centre and in two random
/// directions across it, by normal multiples of its own and of the others' distances. Bounds are
/// kept as in DifferentialEvolution.
class Pcx final : public Crossover {
 public:
  explicit Pcx(double sigma = 0.4);
  std::size_t n_parents() const override { return 3; }
  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
             MutableMatrixView children) const override;

  const double sigma;
};

/// Polynomial mutation (Deb and Goyal 1996), with its distribution cut off at the bounds. Each
/// variable mutates with probability `var_prob`, by default 1 / n_var. With a layout, a permutation
/// counts as one variable, and the default is at most 1/2, so that some children are only crossed.
class PolynomialMutation final : public Mutation {
 public:
  explicit PolynomialMutation(double eta = 20, std::optional<double> var_prob = {});
  void apply(MutableMatrixView X, const Bounds& bounds, Random& random) const override;

  const double eta;
  const std::optional<double> var_prob;
};

/// The default PolynomialMutation, for all variables but the reals.
void mutate_discrete(MutableMatrixView X, const Bounds& bounds, Random& random);

/// Sets the child to parent + scale (to - from). Here and below, a value past a bound goes onto
/// that bound with probability 0.8, and otherwise halfway there.
///
/// An integer is rounded. A choice in which `to` and `from` differ takes the value of `to` with
/// probability `scale`. A permutation becomes the order crossover with `to` if the step leads
/// straight there, and otherwise one of its items is reinserted.
void differential_step(Row parent, Row to, Row from, double scale, const Bounds& bounds,
                       Random& random, MutableRow child);

/// Moves about two variables, each by a normal step whose size is log-uniform from 0.3% to 100% of
/// the variable's range. A permutation has a stretch inverted.
void multiscale_mutation(MutableRow x, const Bounds& bounds, Random& random);

/// The same for one random variable of the layout; a permutation gets either of its mutations.
void mutate_one_variable(MutableRow x, const Bounds& bounds, Random& random);

/// One child from each n_parents() consecutive rows of `parents`, after checking them.
Matrix recombine(const Crossover& crossover, MatrixView parents, const Bounds& bounds,
                 std::uint64_t seed);

/// A mutated copy of X, after checking it.
Matrix mutate(const Mutation& mutation, MatrixView X, const Bounds& bounds, std::uint64_t seed);

/// Crossover, then mutation. Without one, the discrete variables still mutate, since no crossover
/// brings back a choice that the population has lost.
struct Variation {
  std::shared_ptr<const Crossover> crossover = std::make_shared<Sbx>();
  std::shared_ptr<const Mutation> mutation = std::make_shared<PolynomialMutation>();

  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
             MutableMatrixView children) const;

  /// Whether these are SBX and polynomial mutation on real variables. Each child then takes one
  /// word from the stream as its key, and children can be made in any order and on several threads.
  bool takes_keys(const Bounds& bounds) const;
  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Keys keys,
             MutableMatrixView children) const;

  void mutate(MutableMatrixView X, const Bounds& bounds, Random& random) const {
    mutation ? mutation->apply(X, bounds, random) : mutate_discrete(X, bounds, random);
  }

  /// One child from each n_parents() consecutive rows of `parents`, after checking them.
  Matrix breed(MatrixView parents, const Bounds& bounds, std::uint64_t seed) const;

  /// A child for each target, which is its first parent; the others are random and distinct rows.
  Matrix around(MatrixView X, std::span<const Index> targets, const Bounds& bounds,
                std::uint64_t seed) const;
};

}  // namespace manyfront
