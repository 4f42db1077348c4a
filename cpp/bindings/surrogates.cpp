// Gaussian processes and expected improvement.
#include "arrays.hpp"
#include "manyfront/candidates.hpp"
#include "manyfront/gaussian_process.hpp"
#include "manyfront/improvement.hpp"

namespace manyfront::bindings {
namespace {

CorrelationPrior prior_of(const std::array<double, 5>& figures) {
  return {figures[0], figures[1], figures[2], figures[3], figures[4]};
}

}  // namespace

void bind_surrogates(py::module_& module) {
  using Prior = const std::array<double, 5>&;
  py::class_<GaussianProcess>(module, "GaussianProcess")
      .def(py::init([](MatrixView X, Row y, Row scales, double noise, double smoothness,
                       Rows unordered, Prior prior, std::size_t iterations, Row errors,
                       double signal) {
             Correlation start{to_vector(scales), noise,
                               smoothness,        {unordered.begin(), unordered.end()},
                               to_vector(errors), signal};
             const GilReleased released;
             return GaussianProcess::fitted(X, y, std::move(start), prior_of(prior), iterations);
           }),
           py::arg(), py::arg(), py::arg(), py::arg(), py::arg(), py::arg(), py::arg(), py::arg(),
           py::arg("error_variances") = Array(0), py::arg("signal") = 1.0)
      .def("leave_one_out",
           [](const GaussianProcess& self) {
             Array both = new_array(2, self.size());
             const MutableMatrixView out = mutable_view(both);
             without_gil([&] { self.leave_one_out(out.row(0), out.row(1)); });
             return both;
           })
      .def("with_points",
           [](const GaussianProcess& self, MatrixView X, Row y) {
             const GilReleased released;
             return self.with_points(X, y);
           })
      .def("predict",
           [](const GaussianProcess& self, MatrixView X) {
             Array both = new_array(2, X.rows);
             const MutableMatrixView out = mutable_view(both);
             without_gil([&] { self.predict(X, out.row(0), out.row(1)); });
             return both;
           })
      .def("slopes",
           [](const GaussianProcess& self, MatrixView X) { return to_array(self.slopes(X)); })
      .def("log_likelihood", &GaussianProcess::log_likelihood)
      .def("log_posterior", [](const GaussianProcess& self,
                               Prior prior) { return self.log_posterior(prior_of(prior)); })
      .def("length_scales",
           [](const GaussianProcess& self) { return to_array(self.correlation().length_scales); })
      .def("noise", [](const GaussianProcess& self) { return self.correlation().noise; })
      .def("size", &GaussianProcess::size)
      .def("mean", &GaussianProcess::mean)
      .def("deviation", &GaussianProcess::deviation);

  py::class_<OpenRegion>(module, "OpenRegion")
      .def(py::init([](MatrixView front, Row ref, Row lower, std::size_t most, std::uint64_t seed) {
        const GilReleased released;
        return OpenRegion(front, ref, lower, most, seed);
      }))
      .def("log_improvement",
           [](const OpenRegion& self, MatrixView mean, MatrixView deviation, Row origins,
              bool tails) {
             return to_array(without_gil(
                 [&] { return self.log_improvement(mean, deviation, origins, tails); }));
           })
      .def("rough_log_improvement",
           [](const OpenRegion& self, MatrixView mean, MatrixView deviation) {
             return to_array(self.rough_log_improvement(mean, deviation));
           })
      .def("choose",
           [](const OpenRegion& self, MatrixView X, MatrixView mean, MatrixView deviation,
              Row log_chances, Row scores, MatrixView known, std::size_t count) {
             return to_array(without_gil([&] {
               return self.choose({X, mean, deviation, log_chances, scores, known}, count);
             }));
           })
      .def("is_exact", &OpenRegion::is_exact)
      .def("size", &OpenRegion::size);
  module.def("predictions", [](const std::vector<const GaussianProcess*>& processes, MatrixView X) {
    Array both = new_array(2 * processes.size(), X.rows);
    const MutableMatrixView out = mutable_view(both);
    without_gil([&] {
      for (std::size_t k = 0; k < processes.size(); ++k)
        processes[k]->predict(X, out.row(k), out.row(processes.size() + k));
    });
    return both;
  });
  module.def("draw_candidates", [](MatrixView parents, std::size_t count, Row lower, Row upper,
                                   Rows unordered, std::array<double, 4> mix, Random& random) {
    return to_array(draw_candidates(parents, count, {lower, upper, unordered},
                                    {mix[0], mix[1], mix[2], mix[3]}, random));
  });
  module.def("least_squared_gaps", [](MatrixView X, MatrixView points) {
    return to_array(without_gil([&] { return least_squared_gaps(X, points); }));
  });
  module.def("log_normal_cdf", [](Row z) { return to_array(log_normal_cdf(z)); });
}

}  // namespace manyfront::bindings
