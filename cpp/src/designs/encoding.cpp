#include "manyfront/encoding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/check.hpp"
#include "manyfront/discrete.hpp"

namespace manyfront {
namespace {

std::pair<double, double> interval_in_box(const Domain& domain) {
  if (domain.kind == Domain::Kind::shares || domain.kind == Domain::Kind::permutation)
    return {0, 1};
  if (!domain.levels.empty()) return {-0.5, domain.n_values() - 0.5};
  const double lower = domain.least - domain.step / 2, upper = domain.most + domain.step / 2;
  if (!domain.log) return {lower, upper};
  return {std::log(std::max(lower, domain.least / 2)), std::log(upper)};
}

// A logarithm's cells differ in size, so it is searched as a real. Two values have no order.
Variable::Kind kind_in_box(const Domain& domain) {
  if (domain.kind == Domain::Kind::permutation) return Variable::Kind::permutation;
  if (domain.kind == Domain::Kind::shares || domain.log || domain.step == 0)
    return Variable::Kind::real;
  const bool is_choice = domain.kind == Domain::Kind::choice || domain.n_values() == 2;
  return is_choice ? Variable::Kind::choice : Variable::Kind::integer;
}

std::size_t nearest_level(const Domain& domain, double value) {
  const auto& levels = domain.levels;
  const auto next = std::lower_bound(levels.begin(), levels.end() - 1, value);
  return static_cast<std::size_t>(next - levels.begin()) -
         (next > levels.begin() && value - next[-1] < *next - value);
}

void decode_variable(const Domain& domain, Row point, MutableRow values) {
  if (domain.kind == Domain::Kind::permutation) {
    std::ranges::copy(order_of(point), values.begin());
  } else if (domain.kind == Domain::Kind::shares) {
    const double sum = std::accumulate(point.begin(), point.end(), 0.0);
    for (std::size_t j = 0; j < point.size(); ++j)
      values[j] = domain.most * (sum > 0 ? point[j] / sum : 1 / static_cast<double>(point.size()));
  } else if (!domain.levels.empty()) {
    values[0] = domain.levels[static_cast<std::size_t>(
        std::clamp(point[0] + 0.5, 0.0, domain.n_values() - 1))];
  } else if (!domain.log) {
    values[0] = domain.snapped(point[0]);
  } else if (point[0] <= std::log(domain.least)) {  // exp(log(x)) need not be x
    values[0] = domain.least;
  } else {
    values[0] = domain.snapped(point[0] < std::log(domain.most) ? std::exp(point[0]) : domain.most);
  }
}

void encode_variable(const Domain& domain, Row values, MutableRow point) {
  if (domain.kind == Domain::Kind::permutation) {
    set_keys(Order(values.begin(), values.end()), point);
  } else if (domain.kind == Domain::Kind::shares) {
    const double greatest = std::ranges::max(values);
    for (std::size_t j = 0; j < point.size(); ++j) point[j] = values[j] / greatest;
  } else if (!domain.levels.empty()) {
    point[0] = static_cast<double>(nearest_level(domain, values[0]));
  } else {
    point[0] = domain.log ? std::log(values[0]) : values[0];
  }
}

// Calls visit(domain, its columns of a, its columns of b).
template <class Visit>
void for_each_domain(const std::vector<Domain>& domains, Row a, MutableRow b, const Visit& visit) {
  std::size_t first = 0;
  for (const Domain& domain : domains) {
    visit(domain, a.subspan(first, domain.size), b.subspan(first, domain.size));
    first += domain.size;
  }
}

}  // namespace

double Domain::snapped(double value) const {
  if (!levels.empty()) return levels[nearest_level(*this, value)];
  if (step == 0) return std::clamp(value, least, most);
  if (step == 1 && least == std::floor(least))  // adding 0 turns -0 into 0
    return std::clamp(std::nearbyint(value), least, most) + 0.0;
  value = least + std::nearbyint((value - least) / step) * step;
  if (decimal_scale > 0) value = std::nearbyint(value * decimal_scale) / decimal_scale;
  return std::clamp(value, least, most) + 0.0;
}

double Domain::beside(double value, bool upwards) const {
  if (levels.empty()) return snapped(value + (upwards ? step : -step));
  const std::size_t place = nearest_level(*this, value);
  return levels[upwards ? std::min(place + 1, levels.size() - 1) : place - (place > 0)];
}

double Domain::n_values() const {
  if (!levels.empty()) return static_cast<double>(levels.size());
  if (kind == Kind::permutation) return std::round(std::tgamma(static_cast<double>(size) + 1));
  if (kind == Kind::shares) return size == 1 ? 1 : kInfinity;
  return step > 0 ? std::round((most - least) / step) + 1 : least == most ? 1 : kInfinity;
}

std::vector<char> find_inactive(std::span<const Condition> conditions, std::size_t count,
                                Row design) {
  std::vector<char> inactive(count);
  for (const auto& [variable, parent, column, values] : conditions) {
    const auto found = std::ranges::lower_bound(values, design[column]);
    inactive[variable] |= inactive[parent] || found == values.end() || *found != design[column];
  }
  return inactive;
}

Encoding::Encoding(std::vector<Domain> domains, std::vector<Condition> conditions)
    : domains_(std::move(domains)), conditions_(std::move(conditions)) {
  for (const Domain& domain : domains_) {
    require(domain.size > 0 && domain.least <= domain.most && domain.step >= 0 &&
                (!domain.log || domain.least > 0),
            "a variable has no values");
    const Variable::Kind kind = kind_in_box(domain);
    const bool is_order = kind == Variable::Kind::permutation;
    const double levels = is_order || kind == Variable::Kind::real ? 0 : domain.n_values();
    for (std::size_t j = 0; j < (is_order ? 1 : domain.size); ++j)
      box_.layout.push_back({kind, size() + j, is_order ? domain.size : 1, levels});
    const auto [lower, upper] = interval_in_box(domain);
    box_.lower.insert(box_.lower.end(), domain.size, lower);
    box_.upper.insert(box_.upper.end(), domain.size, upper);
    n_designs_ *= domain.n_values();
    is_identity_ &= domain.kind == Domain::Kind::number && !domain.log && domain.step == 0;
  }
  for (const Condition& one : conditions_)
    require(std::max(one.variable, one.parent) < domains_.size() && one.column < size(),
            "a condition names no variable");
  std::vector<double> middle(size());
  for (std::size_t j = 0; j < size(); ++j) middle[j] = box_.lower[j] / 2 + box_.upper[j] / 2;
  centre_.resize(size());
  for_each_domain(domains_, middle, centre_, decode_variable);
}

void Encoding::deactivate(MutableRow design) const {
  if (conditions_.empty()) return;
  const std::vector<char> inactive = find_inactive(conditions_, domains_.size(), design);
  const char* is_inactive = inactive.data();
  for_each_domain(domains_, centre_, design, [&](const Domain&, Row central, MutableRow values) {
    if (*is_inactive++) copy_row(central, values);
  });
}

void Encoding::decode(Row point, MutableRow design) const {
  is_identity_ ? copy_row(point, design)
               : for_each_domain(domains_, point, design, decode_variable);
  deactivate(design);
}

void Encoding::encode(Row design, MutableRow point) const {
  for_each_domain(domains_, design, point, encode_variable);
}

void Encoding::update(Row design, MutableRow point) const {
  std::vector<double> present;
  for_each_domain(domains_, design, point, [&](const Domain& domain, Row values, MutableRow own) {
    present.resize(domain.size);
    decode_variable(domain, own, present);
    if (!std::ranges::equal(present, values)) encode_variable(domain, values, own);
  });
}

void Encoding::snap(MutableRow design) const {
  for_each_domain(domains_, design, design, [](const Domain& domain, Row, MutableRow values) {
    if (domain.kind == Domain::Kind::number || domain.kind == Domain::Kind::choice)
      values[0] = domain.snapped(values[0]);
  });
  deactivate(design);
}

void Encoding::design_at(std::uint64_t index, MutableRow design) const {
  const auto next_digit = [&](std::uint64_t base) {
    return std::exchange(index, index / base) % base;
  };
  for_each_domain(domains_, design, design, [&](const Domain& domain, Row, MutableRow values) {
    if (domain.kind == Domain::Kind::permutation) {
      std::iota(values.begin(), values.end(), 0.0);
      for (std::size_t n = values.size(); n > 1; --n)
        std::swap(values[n - 1], values[next_digit(n)]);
    } else if (domain.kind == Domain::Kind::shares) {
      values[0] = domain.most;
    } else {
      const auto level = next_digit(static_cast<std::uint64_t>(domain.n_values()));
      values[0] = !domain.levels.empty()
                      ? domain.levels[level]
                      : domain.snapped(domain.least + static_cast<double>(level) * domain.step);
    }
  });
}

}  // namespace manyfront
