#include "arrays.hpp"
#include "manyfront/auto.hpp"
#include "manyfront/elitist.hpp"
#include "manyfront/mace.hpp"
#include "manyfront/moead.hpp"
#include "manyfront/moeadd.hpp"

namespace manyfront::bindings {

namespace {

py::tuple summary_of(MatrixView F, Row cv) {
  const Summary summary = summarize(F, cv);
  return py::make_tuple(summary.cv, to_array(summary.best));
}

}  // namespace

void bind_algorithms(py::module_& module) {
  module.def("summarize", &summary_of, "F"_a, "cv"_a);
  py::class_<Search>(module, "Search")
      .def(
          "propose",
          [](Search& self, std::size_t count) {
            Array children = new_array(count, self.bounds().size());
            self.propose(mutable_view(children));
            return children;
          },
          "count"_a)
      .def(
          "accept",
          [](Search& self, const PopulationView& offspring, const Indices& serials) {
            self.accept(offspring, {serials.data(), static_cast<std::size_t>(serials.size())});
          },
          "offspring"_a, "serials"_a)
      .def("summary",
           [](const Search& self) {
             const Population members = self.values();
             return summary_of(members.F, members.cv);
           })
      .def("carried", [](const Search& self) { return to_array(self.values().constraints); })
      .def("population", [](const Search& self) {
        const Population members = self.population();
        return py::make_tuple(to_array(members.X), to_array(members.F),
                              to_array(members.constraints), to_array(members.cv));
      });

  py::class_<Auto, Search>(module, "Auto")
      .def(py::init<Bounds, const PopulationView&, std::uint64_t>())
      .def("children_by_operator", &Auto::children_by_breeder);

  py::class_<Elitist, Search>(module, "Elitist")
      .def(py::init<Bounds, const PopulationView&, std::shared_ptr<Selection>, Variation,
                    std::uint64_t>(),
           "bounds"_a, "initial"_a, "selection"_a, "variation"_a, "seed"_a);

  py::class_<MoeaD, Search>(module, "MoeaD")
      .def(py::init([](const Bounds& bounds, MatrixView weights, MatrixView places,
                       const PopulationView& initial, const Scalarizer& scalarizer,
                       std::size_t neighbors, double neighbor_prob, std::size_t max_replacements,
                       MatrixView aims, const Scaling& scaling, const Variation& variation,
                       std::uint64_t seed) {
             const MoeaDSettings settings{scalarizer, neighbors, neighbor_prob, max_replacements,
                                          scaling,    variation, aims.rows > 0, Matrix(aims)};
             return std::make_unique<MoeaD>(bounds, weights, places, initial, settings, seed);
           }),
           "bounds"_a, "weights"_a, "places"_a, "initial"_a, "scalarizer"_a, "neighbors"_a,
           "neighbor_prob"_a, "max_replacements"_a, "aims"_a, "scaling"_a, "variation"_a, "seed"_a)
      .def("set_weights", &MoeaD::set_weights, "weights"_a);

  py::class_<Mace, Search>(module, "Mace")
      .def(py::init([](const CrossEntropyModel& model, MatrixView weights,
                       const PopulationView& initial, std::size_t n_elite, std::size_t means_every,
                       const Scaling& scaling, std::uint64_t seed) {
             const MaceSettings settings{n_elite, means_every, scaling};
             return std::make_unique<Mace>(model, weights, initial, settings, seed);
           }),
           "model"_a, "weights"_a, "initial"_a, "n_elite"_a, "means_every"_a, "scaling"_a, "seed"_a)
      .def("model", &Mace::model);

  py::class_<MoeaDD, Search>(module, "MoeaDD")
      .def(py::init([](const Bounds& bounds, MatrixView weights, const PopulationView& initial,
                       std::size_t neighbors, double neighbor_prob, double theta,
                       const Scaling& scaling, bool keep_isolated, bool keep_isolated_infeasible,
                       const Variation& variation, std::uint64_t seed) {
             const MoeaDDSettings settings{neighbors, neighbor_prob, theta,
                                           scaling,   keep_isolated, keep_isolated_infeasible,
                                           variation};
             return std::make_unique<MoeaDD>(bounds, weights, initial, settings, seed);
           }),
           "bounds"_a, "weights"_a, "initial"_a, "neighbors"_a, "neighbor_prob"_a, "theta"_a,
           "scaling"_a, "keep_isolated"_a, "keep_isolated_infeasible"_a, "variation"_a, "seed"_a)
      .def("case_counts", &MoeaDD::case_counts);
}

}  // namespace manyfront::bindings
