// A problem that C++ evaluates.
#pragma once

#include <cstddef>
#include <utility>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Objectives F to minimise over a box, subject to G <= 0.
class Problem {
 public:
  Problem(Bounds bounds, std::size_t n_obj, std::size_t n_ieq)
      : bounds_(std::move(bounds)), n_obj_(n_obj), n_ieq_(n_ieq) {}
  virtual ~Problem() = default;

  const Bounds& bounds() const { return bounds_; }
  std::size_t n_var() const { return bounds_.size(); }
  std::size_t n_obj() const { return n_obj_; }
  std::size_t n_ieq() const { return n_ieq_; }

  /// Fills F and G with finite values, a row for each row of X. X lies within the bounds.
  virtual void evaluate(MatrixView X, MutableMatrixView F, MutableMatrixView G) const = 0;

 private:
  Bounds bounds_;
  std::size_t n_obj_;
  std::size_t n_ieq_;
};

/// Throws std::invalid_argument, naming the row and the variable, unless X lies within the bounds.
void require_within(MatrixView X, const Bounds& bounds, const char* name);

}  // namespace manyfront
