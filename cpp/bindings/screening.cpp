// Encodings, rules and screens.
#include <tuple>

#include "designs.hpp"
#include "manyfront/problem.hpp"
#include "manyfront/screen.hpp"

namespace manyfront::bindings {
namespace {

using DomainFields =
    std::tuple<int, std::size_t, double, double, double, bool, double, std::vector<double>>;

Encoding encoding_of(const std::vector<DomainFields>& fields, const py::list& conditions) {
  std::vector<Domain> domains;
  for (const auto& [kind, size, least, most, step, log, decimal_scale, levels] : fields)
    domains.push_back({Domain::Kind{kind}, size, least, most, step, log, decimal_scale, levels});
  return Encoding(std::move(domains), conditions_of(conditions));
}

// A new array, with convert(row, new row) for each row.
template <class Convert>
Array converted(const Encoding& encoding, MatrixView rows, const Convert& convert) {
  require(rows.cols == encoding.size(), "expected ", encoding.size(), " columns, got ", rows.cols);
  Array made = to_array(rows);
  for (std::size_t i = 0; i < rows.rows; ++i) convert(rows.row(i), mutable_view(made).row(i));
  return made;
}

void bind_encoding(py::module_& module) {
  py::class_<Encoding>(module, "Encoding")
      .def(py::init(&encoding_of))
      .def("box",
           [](const Encoding& self) {
             py::list layout;
             for (const auto& [kind, first, size, levels] : self.box().layout)
               layout.append(py::make_tuple(static_cast<int>(kind), first, size, levels));
             return py::make_tuple(to_array(self.box().lower), to_array(self.box().upper), layout);
           })
      .def("decode",
           [](const Encoding& self, MatrixView points) {
             require_within(points, self.box(), "the proposals");
             return converted(self, points, [&](Row a, MutableRow b) { self.decode(a, b); });
           })
      .def("encode",
           [](const Encoding& self, MatrixView designs) {
             return converted(self, designs, [&](Row a, MutableRow b) { self.encode(a, b); });
           })
      .def("deactivate",
           [](const Encoding& self, MatrixView designs) {
             return converted(self, designs,
                              [&](Row, MutableRow design) { self.deactivate(design); });
           })
      .def("snap", [](const Encoding& self, MatrixView designs) {
        return converted(self, designs, [&](Row, MutableRow design) { self.snap(design); });
      });
}

void bind_polytope(py::module_& module) {
  py::class_<Polytope>(module, "Polytope")
      .def(py::init([](MatrixView A, Row lower, Row upper) {
        require(lower.size() == A.rows && upper.size() == A.rows, "each row needs two limits");
        return Polytope{Matrix(A), to_vector(lower), to_vector(upper)};
      }))
      .def("contains",
           [](const Polytope& self, Row x, double tolerance) {
             return self.contains(checked(x, self.A.cols(), "x"), tolerance);
           })
      .def("project", [](const Polytope& self, Row x, Row unit, const Bounds& box) -> py::object {
        std::vector<double> moved = to_vector(checked(x, self.A.cols(), "x"));
        checked(box.lower, x.size(), "the bounds");
        if (!self.project(moved, checked(unit, x.size(), "unit"), box)) return py::none();
        return to_array(moved);
      });
}

// Each function takes a design as a vector. `repair` returns one, or None if it has made none.
Rules rules_of(const Polytope* linear, const py::object& repair, const py::object& valid,
               bool allows_repeats) {
  Rules rules{{}, {}, {}, allows_repeats};
  if (linear) rules.linear = *linear;
  if (!repair.is_none()) {
    rules.repair = [repair](MutableRow design) {
      const py::object repaired = called(repair, to_array(Row(design)));
      if (repaired.is_none()) return false;
      const Array values = repaired;
      copy_row(checked(Row(values.data(), values.size()), design.size(), "a design"), design);
      return true;
    };
  }
  if (!valid.is_none())
    rules.valid = [valid](Row design) { return called(valid, to_array(design)).cast<bool>(); };
  return rules;
}

// The rows of an array that is changed in place.
MutableMatrixView rows_for(const DesignScreen& screen, Array& array) {
  require(array.ndim() == 2 && mutable_view(array).cols == screen.encoding().size(), "wrong size");
  return mutable_view(array);
}

}  // namespace

void bind_screening(py::module_& module) {
  bind_encoding(module);
  bind_polytope(module);
  py::class_<DesignMaker>(module, "DesignMaker")
      .def(py::init<const py::object&>())
      .def("__call__", [](const DesignMaker& self, Row x) {
        require(self.size() == 0 || self.size() == x.size(), "wrong size");
        return self(x);
      });
  py::class_<DesignScreen>(module, "Screen")
      .def(py::init([](const Encoding& encoding, const Polytope* linear, const py::object& repair,
                       const py::object& valid, bool allows_repeats, std::uint64_t seed) {
        require(!linear || linear->A.cols() == encoding.size(), "wrong size");
        return DesignScreen(encoding, rules_of(linear, repair, valid, allows_repeats), seed);
      }))
      .def("admit",
           [](DesignScreen& self, Array proposals, Array designs, bool is_first_population) {
             const MutableMatrixView points = rows_for(self, proposals);
             const MutableMatrixView rows = rows_for(self, designs);
             require(rows.rows == points.rows, "wrong size");
             require_within(points, self.encoding().box(), "the proposals");
             for (std::size_t i = 0; i < points.rows; ++i) {
               if (!self.admit(points.row(i), rows.row(i), is_first_population)) return;
             }
           })
      .def("conform",
           [](const DesignScreen& self, MatrixView points) {
             require_within(points, self.encoding().box(), "the points");
             Matrix kept(0, points.cols);
             for (std::size_t i = 0; i < points.rows; ++i) {
               kept.append(points.row(i));
               if (!self.conform(kept.row(kept.rows() - 1), i)) kept.resize(kept.rows() - 1);
             }
             return to_array(kept);
           })
      .def("note",
           [](DesignScreen& self, MatrixView proposals, MatrixView designs) {
             require_within(proposals, self.encoding().box(), "the proposals");
             require(designs.rows == proposals.rows, "wrong size");
             for (std::size_t i = 0; i < proposals.rows; ++i)
               self.note(proposals.row(i), designs.row(i));
           })
      .def("suggest",
           [](DesignScreen& self, Row proposal) {
             require_within({proposal.data(), 1, proposal.size()}, self.encoding().box(), "it");
             self.suggest(proposal);
           })
      .def("shake", &DesignScreen::shake)
      .def("is_shaking", &DesignScreen::is_shaking)
      .def("is_exhausted", &DesignScreen::is_exhausted)
      .def("redraw_choices", &DesignScreen::redraw_choices)
      .def("n_noted", &DesignScreen::n_noted);
}

}  // namespace manyfront::bindings
