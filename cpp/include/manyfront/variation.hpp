// Variation operators. They keep children within the bounds and fixed variables at their value.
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

/// Polynomial mutation (Deb and Goyal 1996), with its distribution cut off at the bounds. Each
/// variable mutates with probability `var_prob`, by default 1 / n_var.
class PolynomialMutation final : public Mutation {
 public:
  explicit PolynomialMutation(double eta = 20, std::optional<double> var_prob = {});
  void apply(MutableMatrixView X, const Bounds& bounds, Random& random) const override;

  const double eta;
  const std::optional<double> var_prob;
};

/// One child from each n_parents() consecutive rows of `parents`, after checking them.
Matrix recombine(const Crossover& crossover, MatrixView parents, const Bounds& bounds,
                 std::uint64_t seed);

/// A mutated copy of X, after checking it.
Matrix mutate(const Mutation& mutation, MatrixView X, const Bounds& bounds, std::uint64_t seed);

/// Crossover, then mutation.
struct Variation {
  std::shared_ptr<const Crossover> crossover = std::make_shared<Sbx>();
  std::shared_ptr<const Mutation> mutation = std::make_shared<PolynomialMutation>();

  void apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
             MutableMatrixView children) const {
    crossover->apply(X, parents, bounds, random, children);
    mutation->apply(children, bounds, random);
  }
};

}  // namespace manyfront
