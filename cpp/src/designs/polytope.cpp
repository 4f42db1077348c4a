#include "manyfront/polytope.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/cholesky.hpp"
#include "core/vectors.hpp"

namespace manyfront {
namespace {

constexpr double kInset = 1e-13;  // of a row's magnitude
constexpr int kMostDualRounds = 100;

double magnitude_of_terms(Row a, Row x) {
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += std::abs(a[j] * x[j]);
  return sum;
}

// The shortest y in a box with lower <= A y <= upper, where A has rows of length 1. For multipliers
// u, the best y is the clipping of z = -A'u to the box.
class LeastDistance {
 public:
  LeastDistance(const Polytope& polytope, Row x, Row unit, const Bounds& box)
      : A_(polytope.A), z_(x.size()), y_(x.size()), w_(x.size()) {
    for (std::size_t j = 0; j < x.size(); ++j) {
      box_.lower.push_back((box.lower[j] - x[j]) / unit[j]);
      box_.upper.push_back((box.upper[j] - x[j]) / unit[j]);
    }
    for (std::size_t i = 0; i < A_.rows(); ++i) {
      const MutableRow a = A_.row(i);
      const double lower = polytope.lower[i], upper = polytope.upper[i], value = dot(a, x);
      const double nearest = std::clamp(value, lower, upper);
      const double error = kInset * (magnitude_of_terms(a, x) + std::abs(nearest));
      const double inset = std::min(error, (upper - lower) / 2);
      for (std::size_t j = 0; j < a.size(); ++j) a[j] *= unit[j];
      const double length = std::max(std::sqrt(dot(a, a)), 1e-300);
      for (double& entry : a) entry /= length;
      rows_.push_back({(lower + inset - value) / length, (upper - inset - value) / length,
                       3 * error / length, lower == upper});
    }
    clip();
  }

  bool solve() {
    for (int round = 0; round < kMostDualRounds; ++round) {
      for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (!is_settled(i) && !ascend_along_row(i)) return false;
      }
      bool is_solved = true;
      for (std::size_t i = 0; i < rows_.size() && is_solved; ++i) is_solved = is_settled(i);
      if (is_solved) return true;
      if (!ascend_by_newton()) return false;
    }
    return true;  // the caller checks what has been reached
  }

  void move(MutableRow x, Row unit, const Bounds& box) const {
    for (std::size_t j = 0; j < x.size(); ++j) {
      const double inside = std::clamp(x[j] + unit[j] * y_[j], box.lower[j], box.upper[j]);
      x[j] = y_[j] == box_.lower[j] ? box.lower[j] : y_[j] == box_.upper[j] ? box.upper[j] : inside;
    }
  }

 private:
  struct Limits {
    double lower, upper, tolerance;
    bool is_equality;
    double multiplier = 0;  // positive where the upper limit is active

    double active() const { return multiplier > 0 ? upper : lower; }
  };

  void clip() {
    for (std::size_t j = 0; j < z_.size(); ++j)
      y_[j] = std::clamp(z_[j], box_.lower[j], box_.upper[j]);
  }

  void shift(Row direction, double length) {
    for (std::size_t j = 0; j < z_.size(); ++j) z_[j] -= length * direction[j];
    clip();
  }

  double tolerance(std::size_t i) const {
    return rows_[i].tolerance + kInset * magnitude_of_terms(A_.row(i), y_);
  }

  bool is_settled(std::size_t i) const {
    const Limits& row = rows_[i];
    const double value = dot(A_.row(i), y_);
    const double gap = row.multiplier == 0 ? std::max(row.lower - value, value - row.upper)
                                           : std::abs(value - row.active());
    return gap <= tolerance(i);
  }

  // The least t up to `longest` at which w . clip(z - t w) has fallen to the target. There is none
  // if the box keeps it further than `slack` from there, which proves that no point is feasible.
  std::optional<double> line_search(double target, double slack, double longest) {
    bends_.clear();
    for (std::size_t j = 0; j < w_.size(); ++j) {
      if (w_[j] == 0) continue;
      const double a = (z_[j] - box_.lower[j]) / w_[j], b = (z_[j] - box_.upper[j]) / w_[j];
      const double enters = std::max(std::min(a, b), 0.0), leaves = std::max(a, b);
      if (leaves <= enters) continue;
      bends_.emplace_back(enters, w_[j] * w_[j]);
      bends_.emplace_back(leaves, -w_[j] * w_[j]);
    }
    std::ranges::sort(bends_);
    double excess = dot(w_, y_) - target, t = 0, slope = 0;
    if (excess <= 0) return 0;
    for (const auto& [at, change] : bends_) {
      if (slope * (at - t) >= excess) return std::min(t + excess / slope, longest);
      if (at >= longest) return longest;
      excess -= slope * (at - t);
      t = at;
      slope += change;
    }
    if (longest < kInfinity) return longest;
    return excess <= slack + 1e-9 * (dot(w_, y_) - target) ? std::optional(t) : std::nullopt;
  }

  bool ascend_along_row(std::size_t i) {
    Limits& row = rows_[i];
    shift(A_.row(i), -std::exchange(row.multiplier, 0));
    const double value = dot(A_.row(i), y_), sign = value > row.upper ? 1 : -1;
    if (value >= row.lower && value <= row.upper) return true;
    for (std::size_t j = 0; j < w_.size(); ++j) w_[j] = sign * A_(i, j);
    const auto t = line_search(sign > 0 ? row.upper : -row.lower, tolerance(i), kInfinity);
    if (t) shift(A_.row(i), row.multiplier = sign * *t);
    return t.has_value();
  }

  std::vector<double> newton_direction(std::span<const Index> active) const {
    Matrix free(A_, active), H(active.size(), active.size());
    std::vector<double> d(active.size());
    for (std::size_t k = 0; k < active.size(); ++k) {
      d[k] = dot(free.row(k), y_) - rows_[active[k]].active();
      for (std::size_t j = 0; j < y_.size(); ++j) free(k, j) *= y_[j] == z_[j];
      for (std::size_t l = 0; l <= k; ++l) H(k, l) = dot(free.row(k), free.row(l));
    }
    cholesky_factor(H.view(), 1e-12);  // dependent rows give a pivot near 0
    cholesky_solve(H, d);
    return d;
  }

  // A step ends where an inequality's multiplier reaches 0. The next goes on without that row.
  bool ascend_by_newton() {
    for (;;) {
      std::vector<Index> active;
      for (Index i = 0; i < rows_.size(); ++i) {
        if (rows_[i].multiplier != 0) active.push_back(i);
      }
      const std::vector<double> d = newton_direction(active);
      double target = 0, slack = 0, longest = kInfinity;
      Limits* leaving = nullptr;
      std::ranges::fill(w_, 0.0);
      for (std::size_t k = 0; k < active.size(); ++k) {
        Limits& row = rows_[active[k]];
        for (std::size_t j = 0; j < w_.size(); ++j) w_[j] += d[k] * A_(active[k], j);
        target += d[k] * row.active();
        slack += std::abs(d[k]) * tolerance(active[k]);
        if (const double reach = -row.multiplier / d[k];
            !row.is_equality && reach > 0 && reach < longest) {
          longest = reach;
          leaving = &row;
        }
      }
      if (!std::isfinite(dot(w_, w_) + target)) return true;
      const auto t = line_search(target, slack, longest);
      if (!t) return false;
      shift(w_, *t);
      for (std::size_t k = 0; k < active.size(); ++k) rows_[active[k]].multiplier += *t * d[k];
      if (!leaving || *t < longest) return true;
      leaving->multiplier = 0;
    }
  }

  Matrix A_;
  Bounds box_;
  std::vector<Limits> rows_;
  std::vector<double> z_, y_, w_;
  std::vector<std::pair<double, double>> bends_;  // where the slope of a line search changes
};

}  // namespace

bool Polytope::contains(Row x, double tolerance) const {
  for (std::size_t i = 0; i < A.rows(); ++i) {
    const double value = dot(A.row(i), x), gap = std::max(lower[i] - value, value - upper[i]);
    if (!(gap <= 0 || gap <= tolerance * magnitude_of_terms(A.row(i), x))) return false;
  }
  return true;
}

bool Polytope::project(MutableRow x, Row unit, const Bounds& box) const {
  // A long move leaves rounding errors of its own size, which a second, short one removes.
  for (int move = 0; move < 3; ++move) {
    LeastDistance problem(*this, x, unit, box);
    if (!problem.solve()) return false;
    problem.move(x, unit, box);
    if (contains(x)) return true;
  }
  return false;
}

}  // namespace manyfront
