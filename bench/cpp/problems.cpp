#include "inputs.hpp"
#include "manyfront/test_problems.hpp"

namespace manyfront {
namespace {

// Arguments: the problem's number, and rows. There are 10 objectives.
void evaluate(benchmark::State& state, const Problem& problem) {
  const Matrix X = uniform_points(state.range(1), problem.n_var());
  Matrix F(X.rows(), problem.n_obj()), G(X.rows(), 0);
  repeat(state, [&] {
    problem.evaluate(X, F.view(), G.view());
    return F(0, 0);
  });
}

void dtlz(benchmark::State& state) { evaluate(state, *make_dtlz(state.range(0), 10, 19)); }
void wfg(benchmark::State& state) { evaluate(state, *make_wfg(state.range(0), 10, 38, 18)); }

BENCHMARK(dtlz)->ArgsProduct({{1, 2, 3, 4, 5, 6, 7}, {1, 10'000}});
BENCHMARK(wfg)->ArgsProduct({{1, 2, 3, 4, 5, 6, 7, 8, 9}, {1, 10'000}});

}  // namespace
}  // namespace manyfront
