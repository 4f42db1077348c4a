#include "arrays.hpp"

PYBIND11_MODULE(_core, module) {
  using namespace manyfront::bindings;
  module.doc() = "Manyfront's C++ kernels. Private: use the functions of the manyfront package.";
  bind_runtime(module);
  bind_random(module);
  bind_problems(module);
  bind_dominance(module);
  bind_indicators(module);
  bind_decomposition(module);
  bind_variation(module);
  bind_normalization(module);
  bind_subproblems(module);
  bind_selection(module);
  bind_models(module);
  bind_surrogates(module);
  bind_algorithms(module);
  bind_evolution(module);
  bind_screening(module);
  bind_evaluation(module);
  bind_block(module);
}
