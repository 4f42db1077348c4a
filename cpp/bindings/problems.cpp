#include "arrays.hpp"
#include "manyfront/test_problems.hpp"

namespace manyfront::bindings {

namespace {

// Each entry of the layout holds the fields of a Variable.
Bounds bounds_of(Row lower, Row upper, const py::tuple& layout) {
  require(lower.size() == upper.size(), "lower and upper differ in length");
  Bounds bounds{to_vector(lower), to_vector(upper)};
  std::size_t end = 0;
  for (const py::handle entry : layout) {
    const auto [code, first, size, levels] =
        entry.cast<std::tuple<int, std::size_t, std::size_t, double>>();
    const Variable::Kind kind{code};
    bool fits = first == end && size > 0 && size <= lower.size() - first;
    for (std::size_t j = first; fits && j < first + size; ++j) {
      fits = kind == Variable::Kind::permutation
                 ? lower[j] == 0 && upper[j] == 1
                 : size == 1 && (kind == Variable::Kind::real || levels >= 1);
    }
    require(fits, "the layout does not fit the bounds at column ", end);
    bounds.layout.push_back({kind, first, size, levels});
    end += size;
  }
  require(layout.empty() || end == lower.size(), "the layout must cover all columns");
  return bounds;
}

}  // namespace

void bind_problems(py::module_& module) {
  py::class_<Bounds>(module, "Bounds")
      .def(py::init(&bounds_of), "lower"_a, "upper"_a, "layout"_a = py::tuple());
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
  module.def("wfg", &make_wfg, "number"_a, "n_obj"_a, "n_var"_a, "k"_a, "inverted"_a,
             "single_precision"_a);
  module.def("zdt", &make_zdt, "number"_a, "n_var"_a);
  module.def("linkage", &make_linkage, "number"_a, "n_var"_a);
  module.def("c1_dtlz1", &make_c1_dtlz1, "n_obj"_a, "n_var"_a);
  module.def("c2_dtlz2", &make_c2_dtlz2, "n_obj"_a, "n_var"_a, "radius"_a);
  module.def("c3_dtlz1", &make_c3_dtlz1, "n_obj"_a, "n_var"_a);
  module.def("c3_dtlz4", &make_c3_dtlz4, "n_obj"_a, "n_var"_a);
}

}  // namespace manyfront::bindings
