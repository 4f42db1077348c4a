#include "arrays.hpp"
#include "manyfront/attainment.hpp"
#include "manyfront/distances.hpp"
#include "manyfront/hypervolume.hpp"
#include "manyfront/r2.hpp"

namespace manyfront::bindings {

void bind_indicators(py::module_& module) {
  module.def(
      "hypervolume",
      [](MatrixView F, Row ref, bool wfg) {
        return hypervolume(F, ref, wfg ? HypervolumeMethod::wfg : HypervolumeMethod::automatic);
      },
      "F"_a, "ref"_a, "wfg"_a, WithoutGil());
  py::class_<Progress>(module, "Progress")
      .def(py::init<>())
      .def("share", [](const Progress& self) { return self.load(); })
      .def(
          "hypervolume",
          [](Progress& self, MatrixView F, Row ref, bool wfg) {
            return hypervolume(F, ref, wfg ? HypervolumeMethod::wfg : HypervolumeMethod::automatic,
                               &self);
          },
          WithoutGil());
  module.def(
      "hypervolume_estimate",
      [](MatrixView F, Row ref, std::uint64_t samples, double rtol, std::uint64_t seed) {
        const HypervolumeEstimate estimate = hypervolume_estimate(F, ref, samples, rtol, seed);
        return std::tuple(estimate.value, estimate.standard_error, estimate.samples);
      },
      "F"_a, "ref"_a, "samples"_a, "rtol"_a, "seed"_a, WithoutGil());
  module.def("hv_contributions", returning_array(&hv_contributions), "F"_a, "ref"_a);
  module.def("hv_least_contributor", &hv_least_contributor, "F"_a, "ref"_a, WithoutGil());
  module.def("hv_select", returning_array(&hv_select), "F"_a, "ref"_a, "count"_a);
  module.def("additive_epsilon", &additive_epsilon, "F"_a, "reference"_a, WithoutGil());
  module.def("coverage", &coverage, "A"_a, "B"_a, WithoutGil());
  module.def("mean_neighbor_distance", &mean_neighbor_distance, "F"_a, WithoutGil());
  module.def("riesz_energy", &riesz_energy, "F"_a, "s"_a, WithoutGil());
  module.def("igd", &igd, "F"_a, "reference"_a, WithoutGil());
  module.def("igd_plus", &igd_plus, "F"_a, "reference"_a, WithoutGil());
  module.def("gd", &gd, "F"_a, "reference"_a, WithoutGil());
  module.def("averaged_hausdorff", &averaged_hausdorff, WithoutGil());
  module.def("r2", &r2, WithoutGil());
  module.def("r2_exact", &r2_exact, WithoutGil());
  module.def("attainment_surfaces", [](MatrixView F, Rows runs, std::size_t n_runs) {
    py::list arrays;
    for (const Matrix& surface : without_gil([&] { return attainment_surfaces(F, runs, n_runs); }))
      arrays.append(to_array(surface));
    return arrays;
  });
  module.def("attainment_difference", returning_array(&attainment_difference));
}

}  // namespace manyfront::bindings
