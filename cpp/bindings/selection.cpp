#include "manyfront/selection.hpp"

#include <numeric>

#include "arrays.hpp"
#include "manyfront/density.hpp"
#include "manyfront/hypervolume.hpp"
#include "manyfront/operator_shares.hpp"
#include "manyfront/preference.hpp"
#include "manyfront/ray_volume.hpp"
#include "selection/extreme_points.hpp"

namespace manyfront::bindings {
namespace {

void bind_ray_volume(py::module_& module) {
  module.def("cube_rays", returning_array(&cube_rays));
  py::class_<RayVolume>(module, "RayVolume")
      .def(py::init<MatrixView, std::size_t, unsigned>())
      .def("assign",
           [](RayVolume& self, MatrixView sides) {
             self.assign(checked(sides, self.dimension(), "sides"));
           })
      .def("insert",
           [](RayVolume& self, std::int64_t slot, Row sides) {
             require(self.is_empty(checked(slot, self.n_boxes(), "slot")), "slot ", slot,
                     " is in use");
             self.insert(static_cast<Index>(slot), checked(sides, self.dimension(), "sides"));
           })
      .def("remove", [](RayVolume& self,
                        std::int64_t slot) { self.remove(checked(slot, self.n_boxes(), "slot")); })
      .def("contributions", [](const RayVolume& self) {
        Array values(self.n_boxes());
        double* const out = values.mutable_data();
        for (Index slot = 0; slot < self.n_boxes(); ++slot) out[slot] = self.contribution(slot);
        return values;
      });
}

Array extreme_point_scores(MatrixView Z) {
  require_finite_points(Z, "Z");
  Array scores = new_array(Z.rows, 2 * Z.cols);
  const MutableMatrixView out = mutable_view(scores);
  for (std::size_t i = 0; i < Z.rows; ++i) {
    const double sum = std::accumulate(Z.row(i).begin(), Z.row(i).end(), 0.0);
    for (std::size_t role = 0; role < out.cols; ++role)
      out(i, role) = extreme_point_score(Z.row(i), sum, role);
  }
  return scores;
}

}  // namespace

void bind_selection(py::module_& module) {
  py::classh<Selection>(module, "Selection")
      .def("survivors",
           [](Selection& self, MatrixView F, Row cv, std::size_t count, Random& random) {
             return to_array(self.survivors(F, cv, count, random));
           });
  module.def("crowding_selection", &make_crowding_selection);
  module.def("grid_selection", &make_grid_selection);
  module.def("niching_selection", &make_niching_selection);

  // Kernels that draw from a stream keep the GIL, as another thread could use that stream too.
  module.def("split_levels", [](MatrixView F, std::size_t count, Random& random) {
    const LevelSplit levels = split_levels(F, count, random);
    return py::make_tuple(to_array(levels.ranks), to_array(levels.chosen), to_array(levels.last));
  });
  module.def("crowding_distance", returning_array(&crowding_distance));
  module.def("thin_by_crowding", [](MatrixView F, std::size_t count, bool one_at_a_time) {
    const Thinned kept = without_gil([&] { return thin_by_crowding(F, count, one_at_a_time); });
    return py::make_tuple(to_array(kept.rows), to_array(kept.distances));
  });
  module.def("associate", [](MatrixView Z, MatrixView weights) {
    const Association found =
        without_gil([&] { return associate(checked(Z, Z.cols, "Z"), weights); });
    return py::make_tuple(to_array(found.niches), to_array(found.squared_distances));
  });
  module.def("niching", [](Rows niches, Row distances, std::size_t n_chosen, std::size_t count,
                           Random& random) {
    return to_array(
        niching({{niches.begin(), niches.end()}, to_vector(distances)}, n_chosen, count, random));
  });
  module.def("grid_cells", [](MatrixView F, std::size_t divisions) {
    const GridCells cells = without_gil([&] { return grid_cells(F, divisions); });
    return py::make_tuple(to_array(cells.coordinates), to_array(cells.crowding));
  });
  module.def("thin_by_grid", returning_array(&thin_by_grid));
  module.def("hype_fitness", [](MatrixView F, Row ref, std::size_t k, std::size_t samples,
                                double negligible, Random& random) {
    return to_array(hype_fitness(F, ref, k, samples, negligible, random));
  });
  module.def("thin_by_hype",
             [](MatrixView F, Row ref, std::size_t count, std::size_t samples, Random& random) {
               return to_array(thin_by_hype(F, ref, count, samples, random));
             });
  module.def("thin_by_hypervolume", returning_array(&thin_by_hypervolume));
  module.def("strength_fitness", returning_array(&strength_fitness));
  module.def("neighbor_distance", returning_array(&neighbor_distance));
  module.def("thin_by_nearest", returning_array(&thin_by_nearest));
  module.def("covering_rows", returning_array(&covering_rows));
  module.def("thin_by_niches", returning_array(&thin_by_niches));
  module.def("survival_scores", returning_array(&survival_scores));
  module.def("extreme_point_scores", &extreme_point_scores);
  module.def("match_to_weights", returning_array(&match_to_weights));
  module.def("spaced_rows", returning_array(&spaced_rows));
  bind_ray_volume(module);

  py::class_<OperatorShares>(module, "OperatorShares")
      .def(py::init<Row>())
      .def("choose", &OperatorShares::choose)
      .def("credit",
           [](OperatorShares& self, std::int64_t op, double gain, bool lessens_violation) {
             require_non_negative(gain, "gain");
             self.credit(checked(op, self.shares().size(), "operator"), gain, lessens_violation);
           })
      .def("choose_many",
           [](const OperatorShares& self, std::size_t count, Random& random) {
             std::vector<Index> chosen(count);
             for (Index& op : chosen) op = static_cast<Index>(self.choose(random));
             return to_array(chosen);
           })
      .def("credit_many",
           [](OperatorShares& self, Rows ops, Row gains, Row repairs) {
             require(gains.size() == ops.size() && repairs.size() == ops.size(),
                     "each child needs an operator and two figures");
             for (std::size_t i = 0; i < ops.size(); ++i) {
               if (ops[i] < self.shares().size()) self.credit(ops[i], gains[i], repairs[i]);
             }
           })
      .def("adapt", &OperatorShares::adapt)
      .def("shares", [](const OperatorShares& self) { return to_array(self.shares()); });
}

}  // namespace manyfront::bindings
