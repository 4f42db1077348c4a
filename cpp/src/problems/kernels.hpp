// The formulas of the test problems, one kernel per suite.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

enum class DtlzConstraint { none, c1, c2, c3_linear, c3_quadratic };

/// What picks a problem from its suite, beyond the shapes of X, F and G.
struct Variant {
  int number = 0;
  std::size_t k = 0;  // WFG
  DtlzConstraint constraint = DtlzConstraint::none;
  double radius = 0;  // C2-DTLZ2
  bool inverted = false;
  bool single_precision = false;  // WFG
};

struct Batch {
  MatrixView X;
  MutableMatrixView F, G;
  Row lower, upper;
};

/// Each fills F and G, or returns false if X leaves the bounds.
template <Isa>
bool evaluate_dtlz(const Variant& variant, const Batch& batch);

template <Isa>
bool evaluate_wfg(const Variant& variant, const Batch& batch);

template <Isa>
bool evaluate_zdt(const Variant& variant, const Batch& batch);

template <Isa>
bool evaluate_linkage(const Variant& variant, const Batch& batch);

}  // namespace manyfront
