// Conversions between NumPy arrays and the library's views, and the list of binding topics.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "core/check.hpp"
#include "gil.hpp"
#include "manyfront/population.hpp"

namespace py = pybind11;
using namespace pybind11::literals;

namespace manyfront::bindings {

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Indices = py::array_t<std::int64_t, py::array::c_style | py::array::forcecast>;
using Rows = std::span<const Index>;

inline Array new_array(std::size_t rows, std::size_t cols) {
  return Array({static_cast<py::ssize_t>(rows), static_cast<py::ssize_t>(cols)});
}

inline MutableMatrixView mutable_view(Array& array) {
  return {array.mutable_data(), static_cast<std::size_t>(array.shape(0)),
          static_cast<std::size_t>(array.shape(1))};
}

inline Array to_array(MatrixView matrix) {
  Array array = new_array(matrix.rows, matrix.cols);
  std::ranges::copy(matrix.values(), array.mutable_data());
  return array;
}

inline Array to_array(Row values) { return Array(values.size(), values.data()); }

inline Indices to_array(std::span<const Index> values) {
  Indices array(values.size());
  std::ranges::copy(values, array.mutable_data());
  return array;
}

inline std::vector<Index> to_rows(const Indices& array) {
  return {array.data(), array.data() + array.size()};
}

inline std::vector<double> to_vector(Row values) { return {values.begin(), values.end()}; }

/// The library's classes trust their callers in steps that run once a child, so the bindings check.
inline Index checked(std::int64_t index, std::size_t size, const char* kind) {
  require(index >= 0 && static_cast<std::size_t>(index) < size, "there is no ", kind, " ", index,
          "; there are ", size);
  return static_cast<Index>(index);
}

inline Rows checked(Rows indices, std::size_t size, const char* kind) {
  for (const Index index : indices) checked(static_cast<std::int32_t>(index), size, kind);
  return indices;
}

inline MatrixView checked(MatrixView points, std::size_t n_obj, const char* name) {
  require(points.cols == n_obj, name, " must have ", n_obj, " values per point, got ", points.cols);
  require_points(points, name);
  return points;
}

inline Row checked(Row point, std::size_t n_obj, const char* name) {
  return checked(MatrixView{point.data(), 1, point.size()}, n_obj, name).values();
}

inline Row checked_violations(Row cv, std::size_t size) {
  require(cv.size() == size, "cv has ", cv.size(), " values, but there are ", size, " points");
  for (const double value : cv) require(value >= 0, "cv must be at least 0, got ", value);
  return cv;
}

template <class Work>
auto without_gil(const Work& work) {
  const GilReleased released;
  return work();
}

/// Wraps a kernel so that it runs without the GIL and returns an array.
template <class Result, class... Args>
auto returning_array(Result (*kernel)(Args...)) {
  return [kernel](Args... args) {
    const Result result = without_gil([&] { return kernel(args...); });
    return to_array(result);
  };
}

void bind_runtime(py::module_& module);
void bind_problems(py::module_& module);
void bind_dominance(py::module_& module);
void bind_indicators(py::module_& module);
void bind_decomposition(py::module_& module);
void bind_variation(py::module_& module);
void bind_normalization(py::module_& module);
void bind_subproblems(py::module_& module);
void bind_random(py::module_& module);
void bind_selection(py::module_& module);
void bind_models(py::module_& module);
void bind_surrogates(py::module_& module);
void bind_algorithms(py::module_& module);
void bind_evolution(py::module_& module);
void bind_screening(py::module_& module);
void bind_evaluation(py::module_& module);
void bind_block(py::module_& module);

/// Lends a view of an array argument with `kDimensions` axes, converting it only if it must.
template <int kDimensions>
struct ArrayLoan {
  bool borrow(py::handle source) {
    array =
        Array::check_(source) ? py::reinterpret_borrow<py::object>(source) : Array::ensure(source);
    return array && held().ndim() == kDimensions;
  }
  Array held() const { return py::reinterpret_borrow<Array>(array); }

  py::object array;
};

}  // namespace manyfront::bindings

namespace pybind11::detail {

template <>
struct type_caster<manyfront::MatrixView> : manyfront::bindings::ArrayLoan<2> {
  PYBIND11_TYPE_CASTER(manyfront::MatrixView, const_name("numpy.ndarray"));
  bool load(handle source, bool) {
    if (!borrow(source)) return false;
    const auto matrix = held();
    value = {matrix.data(), static_cast<std::size_t>(matrix.shape(0)),
             static_cast<std::size_t>(matrix.shape(1))};
    return true;
  }
};

template <>
struct type_caster<manyfront::Row> : manyfront::bindings::ArrayLoan<1> {
  PYBIND11_TYPE_CASTER(manyfront::Row, const_name("numpy.ndarray"));
  bool load(handle source, bool) {
    if (!borrow(source)) return false;
    const auto row = held();
    value = {row.data(), static_cast<std::size_t>(row.size())};
    return true;
  }
};

/// From a vector of whole numbers. One that is no Index becomes the greatest, which no table has.
template <>
struct type_caster<manyfront::bindings::Rows> {
  PYBIND11_TYPE_CASTER(manyfront::bindings::Rows, const_name("numpy.ndarray"));
  bool load(handle source, bool) {
    const auto given = pybind11::array::ensure(source);
    if (!given || (given.size() > 0 && given.dtype().kind() != 'i' && given.dtype().kind() != 'u'))
      throw type_error("indices must be whole numbers");
    const auto array = manyfront::bindings::Indices::ensure(given);
    rows.reserve(static_cast<std::size_t>(array.size()));
    for (const std::int64_t row : std::span(array.data(), static_cast<std::size_t>(array.size())))
      rows.push_back(static_cast<manyfront::Index>(row >> 32 ? -1 : row));
    value = rows;
    return true;
  }

  std::vector<manyfront::Index> rows;
};

/// From a tuple (X, F, constraints, cv).
template <>
struct type_caster<manyfront::PopulationView> {
  PYBIND11_TYPE_CASTER(manyfront::PopulationView, const_name("tuple"));
  bool load(handle source, bool convert) {
    if (!parts.load(source, convert)) return false;
    const auto [X, F, constraints, cv] = cast_op<Parts>(parts);
    value = {X, F, constraints, cv};
    return true;
  }

  using Parts = std::tuple<manyfront::MatrixView, manyfront::MatrixView, manyfront::MatrixView,
                           manyfront::Row>;
  make_caster<Parts> parts;
};

}  // namespace pybind11::detail
