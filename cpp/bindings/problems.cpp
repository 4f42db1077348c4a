#include "arrays.hpp"
#include "manyfront/test_problems.hpp"

namespace manyfront::bindings {

void bind_problems(py::module_& module) {
  py::class_<Bounds>(module, "Bounds").def(py::init(&to_bounds), "lower"_a, "upper"_a);
  py::class_<Problem>(module, "Problem")
      .def_property_readonly("lower",
                             [](const Problem& self) { return to_array(self.bounds().lower); })
      .def_property_readonly("upper",
                             [](const Problem& self) { return to_array(self.bounds().upper); })
      .def_property_readonly("n_obj", &Problem::n_obj)
      .def_property_readonly("n_ieq", &Problem::n_ieq)
      .def(
          "evaluate",
          [](const Problem& self, MatrixView X) {
            Array F = new_array(X.rows, self.n_obj()), G = new_array(X.rows, self.n_ieq());
            const MutableMatrixView f = mutable_view(F), g = mutable_view(G);
            {
              const GilReleased released;
              self.evaluate(X, f, g);
            }
            return py::make_tuple(F, G);
          },
          "X"_a);
  module.def("require_within", &require_within, "X"_a, "bounds"_a, "name"_a);
  module.def("dtlz", &make_dtlz, "number"_a, "n_obj"_a, "n_var"_a, "inverted"_a);
  module.def("wfg", &make_wfg, "number"_a, "n_obj"_a, "n_var"_a, "k"_a, "inverted"_a);
  module.def("zdt", &make_zdt, "number"_a, "n_var"_a);
  module.def("linkage", &make_linkage, "number"_a, "n_var"_a);
  module.def("c1_dtlz1", &make_c1_dtlz1, "n_obj"_a, "n_var"_a);
  module.def("c2_dtlz2", &make_c2_dtlz2, "n_obj"_a, "n_var"_a, "radius"_a);
  module.def("c3_dtlz1", &make_c3_dtlz1, "n_obj"_a, "n_var"_a);
  module.def("c3_dtlz4", &make_c3_dtlz4, "n_obj"_a, "n_var"_a);
}

}  // namespace manyfront::bindings
