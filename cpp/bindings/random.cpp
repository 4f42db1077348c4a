#include "manyfront/random.hpp"

#include <numeric>

#include "arrays.hpp"

namespace manyfront::bindings {

void bind_random(py::module_& module) {
  static constexpr auto positive = [](std::int64_t n) {
    require(n > 0 && n >> 32 == 0, "n must be at least 1 and less than 2**32, got ", n);
    return static_cast<std::uint64_t>(n);
  };
  py::class_<Random>(module, "Random")
      .def(py::init<std::uint64_t>())
      .def("bits", &Random::bits)
      .def("uniform", &Random::uniform)
      .def("below", [](Random& self, std::int64_t n) { return self.below(positive(n)); })
      .def("integers",
           [](Random& self, std::int64_t n, std::size_t count) {
             Indices values(count);
             for (auto& value : std::span(values.mutable_data(), count))
               value = self.below(positive(n));
             return values;
           })
      .def("permutation",
           [](Random& self, std::size_t n) {
             Indices values(n);
             std::iota(values.mutable_data(), values.mutable_data() + n, 0);
             self.shuffle(std::span(values.mutable_data(), n));
             return values;
           })
      .def("distinct",
           [](Random& self, std::int64_t n, std::size_t count, std::vector<Index> values) {
             const std::size_t first = values.size();
             values.resize(count);
             self.fill_distinct(values, first, positive(n));
             return values;
           })
      .def_static("uniform_for", &Random::uniform_for);
}

}  // namespace manyfront::bindings
