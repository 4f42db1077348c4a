#include "manyfront/variation.hpp"

#include "arrays.hpp"

namespace manyfront::bindings {

void bind_variation(py::module_& module) {
  py::classh<Crossover>(module, "Crossover")
      .def("apply", returning_array(&recombine), "parents"_a, "bounds"_a, "seed"_a);
  py::classh<Mutation>(module, "Mutation")
      .def("apply", returning_array(&mutate), "X"_a, "bounds"_a, "seed"_a);
  py::classh<Sbx, Crossover>(module, "Sbx")
      .def(py::init<double, double, double>(), "eta"_a, "prob"_a, "var_prob"_a);
  py::classh<PolynomialMutation, Mutation>(module, "PolynomialMutation")
      .def(py::init<double, std::optional<double>>(), "eta"_a, "var_prob"_a);
  py::class_<Variation>(module, "Variation")
      .def(py::init<std::shared_ptr<const Crossover>, std::shared_ptr<const Mutation>>(),
           "crossover"_a, "mutation"_a);
}

}  // namespace manyfront::bindings
