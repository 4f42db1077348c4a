#include "arrays.hpp"
#include "manyfront/breeding.hpp"
#include "manyfront/line_scans.hpp"
#include "manyfront/repair.hpp"
#include "manyfront/sectors.hpp"
#include "manyfront/volume_population.hpp"

namespace manyfront::bindings {

void bind_evolution(py::module_& module) {
  module.def("breed", [](MatrixView X, MatrixView Z, Row merits, Rows extremes, Rows moves,
                         const Bounds& bounds, Random& random) {
    return to_array(breed({X, Z, merits, extremes}, moves, bounds, random));
  });
  module.def("fitted_slopes", returning_array(fitted_slopes));
  module.def("newton_steps", returning_array(newton_steps));
  module.def("sector_winners",
             [](MatrixView points, MatrixView directions, Row costs, std::size_t n_old) {
               const SectorWinners found =
                   without_gil([&] { return sector_winners(points, directions, costs, n_old); });
               return py::make_tuple(to_array(found.rows), to_array(found.gains));
             });
  module.def("leads_over", [](MatrixView points, MatrixView front) {
    return to_array(without_gil([&] { return leads_over(points, front); }));
  });

  py::class_<LineScans>(module, "LineScans")
      .def(py::init<Row>())
      .def("propose",
           [](LineScans& self, std::size_t most) {
             const LineScans::Probes probes = self.propose(most);
             return py::make_tuple(to_array(probes.lines), to_array(probes.places));
           })
      .def("accept", &LineScans::accept)
      .def("typical_minima", &LineScans::typical_minima);

  using Members = VolumePopulation;
  py::class_<Members>(module, "VolumePopulation")
      .def(py::init<const PopulationView&, std::uint64_t>())
      .def("offer",
           [](Members& self, const PopulationView& some) { return to_array(self.offer(some)); })
      .def("members",
           [](const Members& self) {
             const Population all = self.members();
             return py::make_tuple(to_array(all.X), to_array(all.F), to_array(all.constraints),
                                   to_array(all.cv));
           })
      .def("normalized",
           [](const Members& self, MatrixView F) { return to_array(self.normalized(F)); })
      .def("merits", [](const Members& self) { return to_array(self.merits()); })
      .def("extremes", [](const Members& self) { return to_array(self.extremes()); });
}

}  // namespace manyfront::bindings
