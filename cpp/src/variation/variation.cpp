#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/check.hpp"
#include "manyfront/discrete.hpp"
#include "manyfront/problem.hpp"
#include "variation/kernels.hpp"

namespace manyfront {
namespace {

// The unbounded step is tried first. If it leaves the box, the step is drawn from the cut-off
// distribution instead, which costs one more power; together they give exactly that distribution.
double polynomial_value(double x, double lower, double upper, double order, Random& random) {
  const double range = upper - lower, u = 2 * random.uniform() - 1;
  const double reach = std::copysign(range, u);
  const double mutant = x + reach * (1 - std::pow(1 - std::abs(u), 1 / order));
  if (mutant >= lower && mutant <= upper) return mutant;
  const double beyond = std::pow((u < 0 ? upper - x : x - lower) / range, order);
  const double step = 1 - std::pow(1 - random.uniform() * (1 - beyond), 1 / order);
  return std::clamp(x + reach * step, lower, upper);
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
      return polynomial_value(X(i, j), bounds.lower[j], bounds.upper[j], mutation.eta + 1, random);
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

double redraw_sbx(double a, double b, double lower, double upper, bool upwards, double root,
                  Random& random) {
  const double near = upwards ? std::max(a, b) : std::min(a, b);
  const double half_gap = (upwards ? 0.5 : -0.5) * std::abs(a - b);
  // At least every second draw lies between the parents, and is taken even if they are outside.
  for (;;) {
    const double twice_u = 2 * random.uniform();
    const double spread = twice_u < 1 ? std::pow(twice_u, root) : std::pow(2 - twice_u, -root);
    const double child = near + (spread - 1) * half_gap;
    if (twice_u < 1 || (child >= lower && child <= upper)) return std::clamp(child, lower, upper);
  }
}

Sbx::Sbx(double index, double mating_prob, double variable_prob)
    : eta(index), prob(mating_prob), var_prob(variable_prob) {
  require_non_negative(eta, "eta");
  require_probability(prob, "prob");
  require_probability(var_prob, "var_prob");
}

void Sbx::apply(MatrixView X, std::span<const Index> parents, const Bounds& bounds, Random& random,
                MutableMatrixView children) const {
  MANYFRONT_DISPATCH(apply_sbx)(*this, X, parents, bounds, random, children);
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
  const double prob = var_prob.value_or(1 / static_cast<double>(X.cols));
  for_random_cells(X.rows, X.cols, prob, random, [&](std::size_t i, std::size_t j) {
    X(i, j) = polynomial_value(X(i, j), bounds.lower[j], bounds.upper[j], eta + 1, random);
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
