#include "manyfront/discrete.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace manyfront {
namespace {

constexpr double kOrderCrossover = 0.5;

// Two different places, in random order.
std::pair<std::size_t, std::size_t> two_places(std::size_t n, Random& random) {
  const std::size_t first = random.below(n);
  return {first, (first + 1 + random.below(n - 1)) % n};
}

double cell_width(const Variable& variable, const Bounds& bounds) {
  return (bounds.upper[variable.first] - bounds.lower[variable.first]) / variable.levels;
}

}  // namespace

Order order_of(Row keys) {
  // Evenly spaced keys name their places, which saves the sort.
  const auto n = static_cast<Index>(keys.size());
  Order order(n, n);
  Index item = 0;
  for (; item < n; ++item) {
    const double place = keys[item] * n;  // a model's sample may lie outside the box
    Index& holder = order[place > 0 ? static_cast<Index>(std::min(place, n - 1.0)) : 0];
    if (holder != n) break;
    holder = item;
  }
  if (item == n) return order;
  std::iota(order.begin(), order.end(), Index{0});
  std::ranges::sort(order, {}, [&](Index i) { return std::pair(keys[i], i); });
  return order;
}

void set_keys(const Order& order, MutableRow keys) {
  const auto n = static_cast<double>(order.size());
  for (Index place = 0; place < order.size(); ++place) keys[order[place]] = (place + 0.5) / n;
}

Order order_crossover(const Order& a, const Order& b, Random& random) {
  if (a.size() < 2) return a;
  const auto [one, other] = two_places(a.size(), random);
  const std::size_t first = std::min(one, other), end = std::max(one, other) + 1;
  std::vector<char> stays(a.size());
  for (std::size_t place = first; place < end; ++place) stays[a[place]] = true;
  Order child = a;
  std::size_t place = 0;
  for (const Index item : b) {
    if (place == first) place = end;
    if (!stays[item]) child[place++] = item;
  }
  return child;
}

void invert_stretch(Order& order, Random& random) {
  if (order.size() < 2) return;
  const auto [one, other] = two_places(order.size(), random);
  std::reverse(order.data() + std::min(one, other), order.data() + std::max(one, other) + 1);
}

void reinsert_item(Order& order, Random& random) {
  if (order.size() < 2) return;
  auto [from, to] = two_places(order.size(), random);
  for (; from < to; ++from) std::swap(order[from], order[from + 1]);
  for (; from > to; --from) std::swap(order[from], order[from - 1]);
}

double level_of(double value, const Variable& variable, const Bounds& bounds) {
  const double cells = (value - bounds.lower[variable.first]) / cell_width(variable, bounds);
  return cells > 0 ? std::min(std::floor(cells), variable.levels - 1) : 0;
}

double centre_of(double level, const Variable& variable, const Bounds& bounds) {
  return std::min(bounds.lower[variable.first] + (level + 0.5) * cell_width(variable, bounds),
                  bounds.upper[variable.first]);
}

void cross_discrete(Row a, Row b, double prob, const Bounds& bounds, Random& random,
                    MutableRow child) {
  const bool crosses = prob == 1 || random.chance(prob);
  for (const Variable& variable : bounds.layout) {
    const std::size_t j = variable.first;
    if (variable.kind == Variable::Kind::integer) {
      child[j] = centre_of(level_of(child[j], variable, bounds), variable, bounds);
    } else if (variable.kind == Variable::Kind::choice) {
      child[j] = crosses && random.chance(0.5) ? b[j] : a[j];
    } else if (variable.kind == Variable::Kind::permutation) {
      Order order = order_of(a.subspan(j, variable.size));
      if (crosses && random.chance(kOrderCrossover))
        order = order_crossover(order, order_of(b.subspan(j, variable.size)), random);
      set_keys(order, child.subspan(j, variable.size));
    }
  }
}

double integer_step(double value, double mutant, const Variable& variable, const Bounds& bounds) {
  const double before = level_of(value, variable, bounds), last = variable.levels - 1;
  double level = level_of(mutant, variable, bounds);
  if (level == before && last > 0)
    level += before == 0 || (before < last && mutant > value) ? 1 : -1;
  return centre_of(level, variable, bounds);
}

void mutate_unordered(const Variable& variable, const Bounds& bounds, Random& random,
                      MutableRow x) {
  if (variable.kind == Variable::Kind::permutation) {
    const MutableRow keys = x.subspan(variable.first, variable.size);
    Order order = order_of(keys);
    (random.chance(0.5) ? invert_stretch : reinsert_item)(order, random);
    set_keys(order, keys);
  } else if (variable.levels > 1) {
    const double shift = 1 + random.below(static_cast<std::uint64_t>(variable.levels) - 1);
    const double level = level_of(x[variable.first], variable, bounds) + shift;
    x[variable.first] = centre_of(std::fmod(level, variable.levels), variable, bounds);
  }
}

}  // namespace manyfront
