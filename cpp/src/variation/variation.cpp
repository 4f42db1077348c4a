#include <cmath>
#include <numeric>

#include "core/check.hpp"
#include "manyfront/problem.hpp"
#include "variation/kernels.hpp"

namespace manyfront {
namespace {

double checked_eta(double eta) {
  require(eta >= 0 && std::isfinite(eta), "eta must be finite and at least 0, got ", eta);
  return eta;
}

}  // namespace

Sbx::Sbx(double index, double mating_prob, double variable_prob)
    : eta(checked_eta(index)), prob(mating_prob), var_prob(variable_prob) {
  require_probability(prob, "prob");
  require_probability(var_prob, "var_prob");
}

void Sbx::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
                MutableMatrixView children) const {
  MANYFRONT_DISPATCH(apply_sbx)(*this, X, parents, bounds, random, children);
}

PolynomialMutation::PolynomialMutation(double index, std::optional<double> variable_prob)
    : eta(checked_eta(index)), var_prob(variable_prob) {
  if (var_prob) require_probability(*var_prob, "var_prob");
}

void PolynomialMutation::apply(MutableMatrixView X, const Bounds& bounds, Random& random) const {
  const double chance = var_prob.value_or(1 / static_cast<double>(X.cols));
  MANYFRONT_DISPATCH(apply_polynomial)(eta, chance, X, bounds, random);
}

Matrix recombine(const Crossover& crossover, MatrixView parents, const Bounds& bounds,
                 std::uint64_t seed) {
  require_within(parents, bounds, "parents");
  require(parents.rows % crossover.n_parents() == 0, "each child needs ", crossover.n_parents(),
          " parents, got ", parents.rows, " in all");
  std::vector<Index> rows(parents.rows);
  std::iota(rows.begin(), rows.end(), Index{0});
  Matrix children(parents.rows / crossover.n_parents(), parents.cols);
  Random random(seed);
  crossover.apply(parents, rows, bounds, random, children.view());
  return children;
}

Matrix mutate(const Mutation& mutation, MatrixView X, const Bounds& bounds, std::uint64_t seed) {
  require_within(X, bounds, "X");
  Matrix mutants(X);
  Random random(seed);
  mutation.apply(mutants.view(), bounds, random);
  return mutants;
}

}  // namespace manyfront
