#include <algorithm>
#include <cmath>
#include <numeric>
#include <typeinfo>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "manyfront/discrete.hpp"
#include "manyfront/problem.hpp"
#include "variation/kernels.hpp"

namespace manyfront {
namespace {

// The unbounded step is tried first. If it leaves the box, the step is drawn from the cut-off
// distribution instead, which costs one more power; together they give exactly that distribution.
double polynomial_value(double x, double lower, double upper, double eta, Random& random) {
  const double u = 2 * random.uniform() - 1, size = 1 - std::pow(1 - std::abs(u), 1 / (eta + 1));
  const double mutant = x + std::copysign(upper - lower, u) * size;
  if (mutant >= lower && mutant <= upper) return mutant;
  return bounded_polynomial(x, lower, upper, u >= 0, eta, random.uniform());
}

// Calls use(keys) with a word of the stream for each of `count` children.
template <class Use>
void with_keys(std::size_t count, Random& random, const Use& use) {
  std::uint64_t one;
  std::vector<std::uint64_t> many(count == 1 ? 0 : count);
  const std::span keys(count == 1 ? &one : many.data(), count);
  for (std::uint64_t& key : keys) key = random.bits();
  use(keys);
}

double probability_in(const PolynomialMutation& mutation, std::size_t n_var) {
  return mutation.var_prob.value_or(1 / static_cast<double>(n_var));
}

// Calls visit(row, column) for each cell of a table with that probability. About one per row is
// chosen, too few for a vector. One draw decides how many are passed over before the next.
template <class Visit>
void for_random_cells(std::size_t rows, std::size_t cols, double prob, Random& random,
                      const Visit& visit) {
  const double spared = 1 - prob;
  double draw = random.uniform(), survival = 1;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < cols; ++j) {
      if (draw < (survival *= spared)) continue;
      visit(i, j);
      draw = random.uniform();
      survival = 1;
    }
  }
}

void mutate_by_layout(const PolynomialMutation& mutation, bool reals_too, MutableMatrixView X,
                      const Bounds& bounds, Random& random) {
  const std::size_t n = bounds.layout.size();
  const double prob = mutation.var_prob.value_or(std::min(1 / static_cast<double>(n), 0.5));
  for_random_cells(X.rows, n, prob, random, [&](std::size_t i, std::size_t k) {
    const Variable& variable = bounds.layout[k];
    const std::size_t j = variable.first;
    const auto mutant = [&] {
      return polynomial_value(X(i, j), bounds.lower[j], bounds.upper[j], mutation.eta, random);
    };
    if (variable.kind == Variable::Kind::integer) {
      X(i, j) = integer_step(X(i, j), mutant(), variable, bounds);
    } else if (variable.kind != Variable::Kind::real) {
      mutate_unordered(variable, bounds, random, X.row(i));
    } else if (reals_too) {
      X(i, j) = mutant();
    }
  });
}

}  // namespace

double redraw_sbx(double near, double far, double lower, double upper, double eta,
                  KeyedStream stream) {
  // At least every second draw lies between the parents, and is taken even if they are outside.
  for (;;) {
    const double twice_u = 2 * stream.uniform(), root = 1 / (eta + 1);
    const double spread = twice_u < 1 ? std::pow(twice_u, root) : std::pow(2 - twice_u, -root);
    const double child = near + (spread - 1) * (near / 2 - far / 2);
    if (twice_u < 1 || (child >= lower && child <= upper)) return std::clamp(child, lower, upper);
  }
}

double bounded_polynomial(double x, double lower, double upper, bool upwards, double eta,
                          double u) {
  const double beyond = std::pow((upwards ? x - lower : upper - x) / (upper - lower), eta + 1);
  const double size = 1 - std::pow(1 - u * (1 - beyond), 1 / (eta + 1));
  return std::clamp(x + (upwards ? upper - lower : lower - upper) * size, lower, upper);
}

Sbx::Sbx(double index, double mating_prob, double variable_prob)
    : eta(index), prob(mating_prob), var_prob(variable_prob) {
  require_non_negative(eta, "eta");
  require_probability(prob, "prob");
  require_probability(var_prob, "var_prob");
}

void Sbx::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
                MutableMatrixView children) const {
  with_keys(children.rows, random, [&](Keys keys) {
    MANYFRONT_DISPATCH(apply_sbx)(*this, X, parents, keys, bounds, children);
  });
  for (std::size_t i = 0; i < children.rows && !bounds.layout.empty(); ++i) {
    cross_discrete(X.row(parents[2 * i]), X.row(parents[2 * i + 1]), prob, bounds, random,
                   children.row(i));
  }
}

PolynomialMutation::PolynomialMutation(double index, std::optional<double> variable_prob)
    : eta(index), var_prob(variable_prob) {
  require_non_negative(eta, "eta");
  if (var_prob) require_probability(*var_prob, "var_prob");
}

void PolynomialMutation::apply(MutableMatrixView X, const Bounds& bounds, Random& random) const {
  if (!bounds.layout.empty()) return mutate_by_layout(*this, true, X, bounds, random);
  with_keys(X.rows, random, [&](Keys keys) {
    MANYFRONT_DISPATCH(apply_polynomial)(eta, probability_in(*this, X.cols), keys, bounds, X);
  });
}

void mutate_discrete(MutableMatrixView X, const Bounds& bounds, Random& random) {
  if (!bounds.layout.empty()) mutate_by_layout(PolynomialMutation(), false, X, bounds, random);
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

bool Variation::takes_keys(const Bounds& bounds) const {
  const Crossover& first = *crossover;
  const Mutation* const second = mutation.get();
  return bounds.layout.empty() && typeid(first) == typeid(Sbx) &&
         (!second || typeid(*second) == typeid(PolynomialMutation));
}

void Variation::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds,
                      Random& random, MutableMatrixView children) const {
  if (takes_keys(bounds))
    return with_keys(children.rows, random,
                     [&](Keys keys) { apply(X, parents, bounds, keys, children); });
  crossover->apply(X, parents, bounds, random, children);
  mutate(children, bounds, random);
}

void Variation::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Keys keys,
                      MutableMatrixView children) const {
  const auto* const polynomial = static_cast<const PolynomialMutation*>(mutation.get());
  parallel_ranges(children.rows, 2.0 * static_cast<double>(X.cols), [&](auto first, auto count) {
    const MutableMatrixView some = children.slice(first, count);
    const Keys own = keys.subspan(first, count);
    MANYFRONT_DISPATCH(apply_sbx)(static_cast<const Sbx&>(*crossover), X,
                                  parents.subspan(2 * first, 2 * count), own, bounds, some);
    if (!polynomial) return;
    MANYFRONT_DISPATCH(apply_polynomial)(polynomial->eta, probability_in(*polynomial, X.cols), own,
                                         bounds, some);
  });
}

Matrix Variation::breed(MatrixView parents, const Bounds& bounds, std::uint64_t seed) const {
  Matrix children = recombine(*crossover, parents, bounds, seed);
  Random random(seed, 1);
  mutate(children.view(), bounds, random);
  return children;
}

Matrix Variation::around(MatrixView X, std::span<const Index> targets, const Bounds& bounds,
                         std::uint64_t seed) const {
  require_within(X, bounds, "X");
  const std::size_t k = crossover->n_parents();
  Random random(seed);
  std::vector<Index> parents(targets.size() * k);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    require(targets[i] < X.rows, "X has no row ", targets[i]);
    parents[i * k] = targets[i];
    random.fill_distinct(std::span(parents).subspan(i * k, k), 1, X.rows);
  }
  Matrix children(targets.size(), X.cols);
  apply(X, parents, bounds, random, children.view());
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
