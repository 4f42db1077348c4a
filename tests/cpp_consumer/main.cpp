// Solves a problem of its own with the installed library, and checks the front.
#include <cmath>
#include <iostream>
#include <manyfront/hypervolume.hpp>
#include <manyfront/moeadd.hpp>
#include <manyfront/weights.hpp>

namespace mf = manyfront;

// Its front is the line from (0, 1) to (1, 0), which dominates half the unit square.
class Line final : public mf::Problem {
 public:
  Line() : Problem({{0, 0}, {1, 1}}, 2, 0) {}

  void evaluate(mf::MatrixView X, mf::MutableMatrixView F, mf::MutableMatrixView) const override {
    for (std::size_t i = 0; i < X.rows; ++i) {
      F(i, 0) = X(i, 0);
      F(i, 1) = 1 - X(i, 0) + X(i, 1);
    }
  }
};

int main() {
  const Line problem;
  const mf::Matrix weights = mf::das_dennis(2, 99);
  mf::Population initial(weights.rows(), 2, 2, 0);
  mf::Random random(1);
  for (double& x : initial.X.view().values()) x = random.uniform();
  problem.evaluate(initial.X, initial.F.view(), initial.constraints.view());

  mf::MoeaDD search(problem.bounds(), weights, initial.view(), {}, 2);
  search.sweep(problem, 20'000);

  const double volume = mf::hypervolume(search.population().F, std::vector{1.0, 1.0});
  std::cout << "hypervolume " << volume << '\n';
  return std::abs(volume - 0.495) < 0.002 ? 0 : 1;
}
