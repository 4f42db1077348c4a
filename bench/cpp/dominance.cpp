#include "manyfront/dominance.hpp"

#include "inputs.hpp"
#include "manyfront/levels.hpp"

namespace manyfront {
namespace {

// Arguments: points, and objectives.
void ranks(benchmark::State& state, std::size_t enough) {
  const Matrix F = uniform_points(state.range(0), state.range(1));
  repeat(state, [&] { return pareto_rank(F, enough); });
}

void insert_and_remove(benchmark::State& state) {
  NonDominatedLevels levels(uniform_points(state.range(0), state.range(1)));
  const Matrix newcomers = uniform_points(1024, state.range(1), 1);
  std::size_t next = 0;
  repeat(state, [&] {
    levels.remove(levels.insert(newcomers.row(next++ % 1024)));
    return levels.n_levels();
  });
}

BENCHMARK_CAPTURE(ranks, all, kAllPoints)->ArgsProduct({{500, 10'000, 100'000}, {2, 3, 5, 10}});
BENCHMARK_CAPTURE(ranks, first_front, 1)->ArgsProduct({{500, 100'000}, {3, 10}});
BENCHMARK(insert_and_remove)->ArgsProduct({{1000}, {3, 5, 10}});

}  // namespace
}  // namespace manyfront
