// Calling a user's function, and judging the values of evaluations.
#include "function.hpp"

namespace manyfront::bindings {

void bind_evaluation(py::module_& module) {
  py::class_<Watch>(module, "Watch")
      .def(py::init())
      .def("allow", &Watch::allow, "seconds"_a, "n_failures"_a)
      .def_readwrite("allows_interrupt", &Watch::allows_interrupt)
      .def_readwrite("interrupt_waits", &Watch::interrupt_waits);
  py::class_<Function>(module, "Function")
      .def(
          py::init<py::object, const py::object&, const py::object&, Row, py::object, py::object>())
      .def("call", [](Function& self, MatrixView X, Array values,
                      Watch& watch) { return self.call(X, mutable_view(values), watch); })
      .def("take", &Function::take);
  module.def("succeeded", [](MatrixView F, Row cv) {
    require(cv.size() == F.rows, "F and cv differ in their rows");
    py::array_t<bool> flags(static_cast<py::ssize_t>(F.rows));
    bool* const out = flags.mutable_data();
    for (std::size_t i = 0; i < F.rows; ++i) out[i] = has_succeeded(F.row(i), cv[i]);
    return flags;
  });
  module.def(
      "violations",
      [](MatrixView G, MatrixView H, Row tolerances) {
        require(H.cols == tolerances.size(), "H must have ", tolerances.size(), " columns, got ",
                H.cols);
        if (G.rows != H.rows) throw py::value_error("G and H differ in their rows");
        Array cv(G.rows);
        for (std::size_t i = 0; i < G.rows; ++i)
          cv.mutable_data()[i] = violation(G.row(i), H.row(i), tolerances);
        return cv;
      },
      "G"_a, "H"_a, "tolerances"_a);
}

}  // namespace manyfront::bindings
