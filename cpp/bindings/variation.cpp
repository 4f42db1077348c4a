#include "manyfront/variation.hpp"

#include "arrays.hpp"
#include "manyfront/discrete.hpp"
#include "manyfront/problem.hpp"

namespace manyfront::bindings {

namespace {

// The callbacks get arrays of their own, and the Python layer checks what they return.
void copy_result(const Array& result, MutableMatrixView to) {
  if (static_cast<std::size_t>(result.size()) != to.values().size())
    throw py::value_error("wrong size");
  std::copy_n(result.data(), result.size(), to.data);
}

class PythonCrossover final : public Crossover {
 public:
  PythonCrossover(py::function call, std::size_t count) : call_(std::move(call)), count_(count) {}
  std::size_t n_parents() const override { return count_; }
  void apply(MatrixView X, std::span<const Index> parents, const Bounds&, Random&,
             MutableMatrixView children) const override {
    const GilHeld held;
    copy_result(call_(to_array(Matrix(X, parents))), children);
  }

 private:
  py::function call_;
  std::size_t count_;
};

class PythonMutation final : public Mutation {
 public:
  explicit PythonMutation(py::function call) : call_(std::move(call)) {}
  void apply(MutableMatrixView X, const Bounds&, Random&) const override {
    const GilHeld held;
    copy_result(call_(to_array(MatrixView(X))), X);
  }

 private:
  py::function call_;
};

}  // namespace

void bind_variation(py::module_& module) {
  py::classh<Crossover>(module, "Crossover")
      .def("apply", returning_array(&recombine), "parents"_a, "bounds"_a, "seed"_a);
  py::classh<Mutation>(module, "Mutation");
  py::classh<Sbx, Crossover>(module, "Sbx")
      .def(py::init<double, double, double>(), "eta"_a, "prob"_a, "var_prob"_a);
  py::classh<PolynomialMutation, Mutation>(module, "PolynomialMutation")
      .def(py::init<double, std::optional<double>>(), "eta"_a, "var_prob"_a);
  py::classh<DifferentialEvolution, Crossover>(module, "DifferentialEvolution")
      .def(py::init<double, double, bool>(), "scale"_a, "rate"_a, "from_target"_a);
  py::classh<Pcx, Crossover>(module, "Pcx").def(py::init<double>(), "sigma"_a);
  py::classh<PythonCrossover, Crossover>(module, "PythonCrossover")
      .def(py::init<py::function, std::size_t>(), "call"_a, "n_parents"_a);
  py::classh<PythonMutation, Mutation>(module, "PythonMutation")
      .def(py::init<py::function>(), "call"_a);
  py::class_<Variation>(module, "Variation")
      .def(py::init<std::shared_ptr<const Crossover>, std::shared_ptr<const Mutation>>(),
           "crossover"_a, "mutation"_a)
      .def("apply",
           [](const Variation& self, MatrixView X, Rows parents, const Bounds& bounds,
              Random& random) {
             require_within(Matrix(X, checked(parents, X.rows, "row")), bounds, "the parents");
             Array children = new_array(parents.size() / self.crossover->n_parents(), X.cols);
             self.apply(X, parents, bounds, random, mutable_view(children));
             return children;
           })
      .def(
          "breed",
          [](const Variation& self, MatrixView parents, const Bounds& bounds, std::uint64_t seed) {
            return to_array(self.breed(parents, bounds, seed));
          },
          "parents"_a, "bounds"_a, "seed"_a)
      .def(
          "around",
          [](const Variation& self, MatrixView X, const Indices& targets, const Bounds& bounds,
             std::uint64_t seed) {
            return to_array(self.around(X, to_rows(targets), bounds, seed));
          },
          "X"_a, "targets"_a, "bounds"_a, "seed"_a);
  module.def("mutate",
             [](const Mutation& mutation, MatrixView X, const Bounds& bounds, Random& random) {
               require_within(X, bounds, "X");
               Array mutants = to_array(X);
               mutation.apply(mutable_view(mutants), bounds, random);
               return mutants;
             });
  module.def("differential_step",
             [](Row parent, Row to, Row from, double scale, const Bounds& bounds, Random& random) {
               for (const Row x : {parent, to, from})
                 require_within({x.data(), 1, x.size()}, bounds, "the parents");
               require(std::isfinite(scale), "scale must be finite, got ", scale);
               Array child(parent.size());
               differential_step(parent, to, from, scale, bounds, random,
                                 {child.mutable_data(), parent.size()});
               return child;
             });
  // The Python layer checks that orders are permutations of one length.
  module.def("order_crossover", [](const Indices& a, const Indices& b, Random& random) {
    return to_array(order_crossover(to_rows(a), to_rows(b), random));
  });
  module.def("mutate_order", [](const Indices& given, bool inverts, Random& random) {
    Order order = to_rows(given);
    (inverts ? invert_stretch : reinsert_item)(order, random);
    return to_array(order);
  });
  module.def("multiscale_mutation", [](Row x, const Bounds& bounds, Random& random) {
    require_within({x.data(), 1, x.size()}, bounds, "x");
    Array child = to_array(x);
    multiscale_mutation({child.mutable_data(), x.size()}, bounds, random);
    return child;
  });
}

}  // namespace manyfront::bindings
