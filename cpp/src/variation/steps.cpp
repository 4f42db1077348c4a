// Operators for one child at a time, which often put a value exactly on its bound: the best designs
// of real problems tend to lie there.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "manyfront/discrete.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {
namespace {

constexpr double kOntoBound = 0.8;
constexpr double kMutationDecades = 2.5;

double within_bounds(double value, double origin, const Bounds& bounds, std::size_t j,
                     Random& random) {
  const double nearest = std::clamp(value, bounds.lower[j], bounds.upper[j]);
  return nearest == value || random.chance(kOntoBound) ? nearest : std::midpoint(origin, nearest);
}

Order differential_order(Row parent, Row to, Row from, double scale, Random& random) {
  Order order = order_of(parent);
  if (scale > 0 && std::ranges::equal(from, parent))
    return order_crossover(order, order_of(to), random);
  reinsert_item(order, random);
  return order;
}

void step_at_any_scale(const Variable& variable, const Bounds& bounds, Random& random,
                       MutableRow x) {
  const bool is_integer = variable.kind == Variable::Kind::integer;
  if (!is_integer && variable.kind != Variable::Kind::real)
    return mutate_unordered(variable, bounds, random, x);
  const std::size_t j = variable.first;
  const double size =
      (bounds.upper[j] - bounds.lower[j]) * std::pow(10, -kMutationDecades * random.uniform());
  const double mutant = within_bounds(x[j] + size * random.normal(), x[j], bounds, j, random);
  x[j] = is_integer ? integer_step(x[j], mutant, variable, bounds) : mutant;
}

}  // namespace

void differential_step(Row parent, Row to, Row from, double scale, const Bounds& bounds,
                       Random& random, MutableRow child) {
  const auto moved = [&](std::size_t j) {
    return within_bounds(parent[j] + scale * (to[j] - from[j]), parent[j], bounds, j, random);
  };
  for (std::size_t j = 0; j < child.size() && bounds.layout.empty(); ++j) child[j] = moved(j);
  for (const Variable& variable : bounds.layout) {
    const std::size_t j = variable.first;
    const auto level = [&](double value) { return level_of(value, variable, bounds); };
    const auto keys = [&](auto x) { return x.subspan(j, variable.size); };
    if (variable.kind == Variable::Kind::real) {
      child[j] = moved(j);
    } else if (variable.kind == Variable::Kind::integer) {
      child[j] = centre_of(level(moved(j)), variable, bounds);
    } else if (variable.kind == Variable::Kind::choice) {
      child[j] = level(to[j]) != level(from[j]) && random.chance(scale) ? to[j] : parent[j];
    } else {
      set_keys(differential_order(keys(parent), keys(to), keys(from), scale, random), keys(child));
    }
  }
}

void multiscale_mutation(MutableRow x, const Bounds& bounds, Random& random) {
  const std::size_t n = bounds.n_variables(), sure = random.below(n);
  for (std::size_t k = 0; k < n; ++k) {
    if (k != sure && !random.chance(1 / static_cast<double>(n))) continue;
    if (const Variable variable = bounds.variable(k);
        variable.kind == Variable::Kind::permutation) {
      const MutableRow keys = x.subspan(variable.first, variable.size);
      Order order = order_of(keys);
      invert_stretch(order, random);
      set_keys(order, keys);
    } else {
      step_at_any_scale(variable, bounds, random, x);
    }
  }
}

void mutate_one_variable(MutableRow x, const Bounds& bounds, Random& random) {
  step_at_any_scale(bounds.variable(random.below(bounds.n_variables())), bounds, random, x);
}

}  // namespace manyfront
