#include "manyfront/test_problems.hpp"

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "problems/kernels.hpp"

namespace manyfront {
namespace {

enum class Suite { dtlz, wfg, zdt, linkage };

class TestProblem final : public Problem {
 public:
  TestProblem(Suite suite, Variant variant, Bounds bounds, std::size_t n_obj, std::size_t n_ieq = 0)
      : Problem(std::move(bounds), n_obj, n_ieq), suite_(suite), variant_(variant) {}

  void evaluate(MatrixView X, MutableMatrixView F, MutableMatrixView G) const override {
    if (X.cols != n_var()) require_within(X, bounds(), "X");
    const auto kernel = suite_ == Suite::dtlz  ? MANYFRONT_DISPATCH(evaluate_dtlz)
                        : suite_ == Suite::wfg ? MANYFRONT_DISPATCH(evaluate_wfg)
                        : suite_ == Suite::zdt ? MANYFRONT_DISPATCH(evaluate_zdt)
                                               : MANYFRONT_DISPATCH(evaluate_linkage);
    const double nanoseconds = (suite_ == Suite::wfg ? 4.0 : 2.0) * static_cast<double>(n_var());
    parallel_ranges(X.rows, nanoseconds, [&](std::size_t first, std::size_t count) {
      const Batch batch{X.slice(first, count), F.slice(first, count), G.slice(first, count),
                        bounds().lower, bounds().upper};
      if (!kernel(variant_, batch)) require_within(X, bounds(), "X");
      if (variant_.inverted) {
        for (double& value : batch.F.values()) value = -value;
      }
    });
  }

 private:
  Suite suite_;
  Variant variant_;
};

Bounds unit_box(std::size_t n_var) {
  return {std::vector<double>(n_var, 0.0), std::vector<double>(n_var, 1.0)};
}

std::unique_ptr<Problem> dtlz_variant(Variant variant, std::size_t n_obj, std::size_t n_var,
                                      std::size_t n_ieq) {
  require(n_obj >= 2, "n_obj must be at least 2, got ", n_obj);
  require(n_var >= n_obj, "n_var must be at least n_obj (", n_obj, "), got ", n_var);
  return std::make_unique<TestProblem>(Suite::dtlz, variant, unit_box(n_var), n_obj, n_ieq);
}

}  // namespace

std::unique_ptr<Problem> make_dtlz(int number, std::size_t n_obj, std::size_t n_var,
                                   bool inverted) {
  require(number >= 1 && number <= 7, "there is no DTLZ", number);
  return dtlz_variant({.number = number, .inverted = inverted}, n_obj, n_var, 0);
}

std::unique_ptr<Problem> make_c1_dtlz1(std::size_t n_obj, std::size_t n_var) {
  return dtlz_variant({.number = 1, .constraint = DtlzConstraint::c1}, n_obj, n_var, 1);
}

std::unique_ptr<Problem> make_c2_dtlz2(std::size_t n_obj, std::size_t n_var, double radius) {
  require(radius > 0 && radius <= 1, "radius must lie in (0, 1], got ", radius);
  return dtlz_variant({.number = 2, .constraint = DtlzConstraint::c2, .radius = radius}, n_obj,
                      n_var, 1);
}

std::unique_ptr<Problem> make_c3_dtlz1(std::size_t n_obj, std::size_t n_var) {
  return dtlz_variant({.number = 1, .constraint = DtlzConstraint::c3_linear}, n_obj, n_var, n_obj);
}

std::unique_ptr<Problem> make_c3_dtlz4(std::size_t n_obj, std::size_t n_var) {
  return dtlz_variant({.number = 4, .constraint = DtlzConstraint::c3_quadratic}, n_obj, n_var,
                      n_obj);
}

std::unique_ptr<Problem> make_wfg(int number, std::size_t n_obj, std::size_t n_var, std::size_t k,
                                  bool inverted, bool single_precision) {
  require(number >= 1 && number <= 9, "there is no WFG", number);
  require(n_obj >= 2, "n_obj must be at least 2, got ", n_obj);
  require(k > 0 && k % (n_obj - 1) == 0, "k must be a positive multiple of n_obj - 1 (", n_obj - 1,
          "), got ", k);
  require(n_var > k, "n_var must be greater than k (", k, "), got ", n_var);
  require((number != 2 && number != 3) || (n_var - k) % 2 == 0, "WFG", number,
          " needs an even number of distance variables, but n_var - k is ", n_var - k);
  Bounds bounds = unit_box(n_var);
  for (std::size_t i = 0; i < n_var; ++i) bounds.upper[i] = static_cast<double>(2 * i + 2);
  return std::make_unique<TestProblem>(
      Suite::wfg,
      Variant{.number = number, .k = k, .inverted = inverted, .single_precision = single_precision},
      std::move(bounds), n_obj);
}

std::unique_ptr<Problem> make_zdt(int number, std::size_t n_var) {
  require(number >= 1 && number <= 6 && number != 5, "there is no real-valued ZDT", number);
  require(n_var >= 2, "n_var must be at least 2, got ", n_var);
  Bounds bounds = unit_box(n_var);
  for (std::size_t i = 1; number == 4 && i < n_var; ++i) {
    bounds.lower[i] = -5;
    bounds.upper[i] = 5;
  }
  return std::make_unique<TestProblem>(Suite::zdt, Variant{.number = number}, std::move(bounds), 2);
}

std::unique_ptr<Problem> make_linkage(int number, std::size_t n_var) {
  require(number >= 1 && number <= 10, "there is no F", number);
  const std::size_t n_obj = number == 4 || number == 8 ? 3 : 2;
  require(n_var >= n_obj, "n_var must be at least ", n_obj, ", got ", n_var);
  Bounds bounds = unit_box(n_var);
  for (std::size_t i = 1; number >= 9 && i < n_var; ++i) bounds.upper[i] = 10;
  return std::make_unique<TestProblem>(Suite::linkage, Variant{.number = number}, std::move(bounds),
                                       n_obj);
}

}  // namespace manyfront
