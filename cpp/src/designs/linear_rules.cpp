#include "designs/linear_rules.hpp"

#include <algorithm>
#include <cmath>

namespace manyfront {
namespace {

class Rounding {
 public:
  Rounding(const Polytope& polytope, const Encoding& encoding, Row design, Random& random)
      : polytope_(polytope), start_(design.begin(), design.end()) {
    for (const Domain& domain : encoding.domains()) {
      for (std::size_t k = 0; k < domain.size; ++k) add_column(domain, random);
    }
  }

  bool finish(MutableRow x) {
    if (!project_within(box_, x)) return false;
    while (!open_.empty()) {
      std::ranges::sort(open_, {}, [&](const Open& column) {
        const double value = x[column.j];
        return std::pair(std::abs(value - column.domain->snapped(value)) / column.domain->step,
                         column.lot);
      });
      std::size_t count = (open_.size() + 1) / 2;
      while (count > 0 && !fix(count, false, x)) count /= 2;
      if (count == 0 && !fix(1, true, x)) return false;
    }
    return true;
  }

 private:
  struct Open {
    std::size_t j;
    const Domain* domain;
    double lot;  // which breaks ties
  };

  void add_column(const Domain& domain, Random& random) {
    const std::size_t j = unit_.size();
    bool is_ruled = false;
    for (std::size_t i = 0; i < polytope_.A.rows(); ++i) is_ruled |= polytope_.A(i, j) != 0;
    const double width = domain.most - domain.least, value = start_[j];
    const double slope = domain.log ? value * std::log(domain.most / domain.least) : width;
    unit_.push_back(width > 0 ? std::max(slope, 1e-4 * width) : 1);
    box_.lower.push_back(is_ruled ? domain.least : value);
    box_.upper.push_back(is_ruled ? domain.most : value);
    if (!is_ruled || domain.step == 0) return;
    // Equal values would otherwise give way in the same order every time.
    start_[j] += domain.step * (random.uniform() - 0.5);
    open_.push_back({j, &domain, random.uniform()});
  }

  bool project_within(const Bounds& box, MutableRow x) const {
    std::vector<double> moved = start_;
    if (!polytope_.project(moved, unit_, box)) return false;
    copy_row(moved, x);
    return true;
  }

  // Fixes the first open columns at their nearest values, or at those on the other side.
  bool fix(std::size_t count, bool other_side, MutableRow x) {
    Bounds box = box_;
    for (const auto& [j, domain, lot] : std::span(open_).first(count)) {
      const double nearest = domain->snapped(x[j]);
      box.lower[j] = box.upper[j] = other_side ? domain->beside(nearest, x[j] > nearest) : nearest;
    }
    if (!project_within(box, x)) return false;
    box_ = std::move(box);
    open_.erase(open_.begin(), open_.begin() + static_cast<std::ptrdiff_t>(count));
    return true;
  }

  const Polytope& polytope_;
  std::vector<double> start_, unit_;
  Bounds box_;
  std::vector<Open> open_;
};

}  // namespace

bool move_onto(const Polytope& polytope, const Encoding& encoding, Random& random,
               MutableRow design) {
  return Rounding(polytope, encoding, design, random).finish(design);
}

}  // namespace manyfront
