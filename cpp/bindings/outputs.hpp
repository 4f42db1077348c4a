// The quick reading of what a user's function returns for one design.
//
// It takes only exact built-in and NumPy types, in shapes that leave no doubt, and runs no Python
// code. It refuses the rest, which problems/_outputs.py then reads or explains. Where both take an
// output, they give the same numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "arrays.hpp"

namespace manyfront::bindings {

class QuickReader {
 public:
  /// `outputs` is an Outputs of problems/_outputs.py.
  explicit QuickReader(const py::object& outputs)
      : objectives_(outputs.attr("objectives")),
        kept_(outputs.attr("kept")),
        limits_(outputs.attr("limit_columns")),
        n_obj_(objectives_.size()),
        n_ieq_(outputs.attr("shapes").attr("n_ieq").cast<std::size_t>()),
        n_eq_(outputs.attr("shapes").attr("n_eq").cast<std::size_t>()) {
    for (const py::handle limit : limits_) {
      const auto [name, column, sign, bound] =
          limit.cast<std::tuple<py::object, std::size_t, double, double>>();
      require(column < width(), "a limit has no column");
      columns_.push_back({name.ptr(), column, sign, bound});
    }
    const py::module_ numpy = py::module_::import("numpy");
    for (const char* name : {"float64", "float32", "int64", "int32"})
      scalar_types_.push_back(reinterpret_cast<PyTypeObject*>(numpy.attr(name).ptr()));
  }

  std::size_t width() const { return n_obj_ + n_ieq_ + n_eq_; }
  /// The parts of a row of width() values.
  template <class Values>
  Values F(Values values) const {
    return values.first(n_obj_);
  }
  template <class Values>
  Values G(Values values) const {
    return values.subspan(n_obj_, n_ieq_);
  }
  template <class Values>
  Values H(Values values) const {
    return values.subspan(n_obj_ + n_ieq_, n_eq_);
  }

  bool keeps_outputs() const { return !kept_.empty(); }

  /// Says whether it has filled `values` and, if it keeps outputs, set `kept` to a tuple of them.
  bool read(PyObject* output, MutableRow values, py::object& kept) const {
    if (keeps_outputs() || !columns_.empty()) return read_by_name(output, values, kept);
    if (PyFloat_CheckExact(output) && std::isnan(PyFloat_AS_DOUBLE(output))) {
      std::ranges::fill(values, PyFloat_AS_DOUBLE(output));
      return true;
    }
    if (n_ieq_ + n_eq_ == 0) return read_objectives(output, F(values));
    const std::span<PyObject*> parts = items_of(output);
    const bool has_both = parts.size() == 3;
    if (!has_both && (parts.size() != 2 || (n_ieq_ > 0 && n_eq_ > 0))) return false;
    return read_part(parts[1], has_both || n_ieq_ > 0 ? G(values) : H(values)) &&
           (!has_both || read_part(parts[2], H(values))) && read_objectives(parts[0], F(values));
  }

  /// The same for an array of floats, of which at most one axis may be longer than 1.
  bool read_vector(PyObject* object, MutableRow values) const {
    if (Py_TYPE(object) != py::detail::npy_api::get().PyArray_Type_) return false;
    const py::detail::PyArray_Proxy& array = *py::detail::array_proxy(object);
    py::ssize_t size = 1, stride = 0;
    for (int axis = 0; axis < array.nd; ++axis) {
      if (array.dimensions[axis] == 1) continue;
      if (size != 1) return false;
      size = array.dimensions[axis];
      stride = array.strides[axis];
    }
    if (static_cast<std::size_t>(size) != values.size()) return false;
    const auto copy_as = [&](auto number) {
      for (py::ssize_t j = 0; j < size; ++j) {
        std::memcpy(&number, array.data + j * stride, sizeof number);
        values[j] = number;
      }
      return true;
    };
    return array.descr == float64_.ptr() ? copy_as(0.0)
                                         : array.descr == float32_.ptr() && copy_as(0.0f);
  }

 private:
  static bool is_sequence(PyObject* object) {
    return PyTuple_CheckExact(object) || PyList_CheckExact(object);
  }

  static std::span<PyObject*> items_of(PyObject* object) {
    if (!is_sequence(object)) return {};
    return {PySequence_Fast_ITEMS(object), static_cast<std::size_t>(Py_SIZE(object))};
  }

  bool read_by_name(PyObject* output, MutableRow values, py::object& kept) const {
    if (!PyDict_CheckExact(output) || n_obj_ + columns_.size() != width()) return false;
    for (const auto& [name, column, sign, bound] : columns_) {
      PyObject* const item = PyDict_GetItem(output, name);
      if (!item || !read_number(item, values[column])) return false;
      values[column] = sign * (values[column] - bound);
    }
    py::tuple items(kept_.size());
    for (std::size_t j = 0; j < kept_.size(); ++j) {
      PyObject* const item = PyDict_GetItem(output, PyTuple_GET_ITEM(kept_.ptr(), j));
      if (!item || !(PyFloat_Check(item) || PyLong_Check(item) || PyUnicode_CheckExact(item)))
        return false;
      items[j] = py::handle(item);
    }
    kept = std::move(items);
    return read_objectives(output, F(values));
  }

  bool read_objectives(PyObject* part, MutableRow values) const {
    if (!PyDict_CheckExact(part)) return read_part(part, values);
    const auto kept = py::reinterpret_borrow<py::object>(part);
    for (std::size_t j = 0; j < n_obj_; ++j) {
      PyObject* const item = PyDict_GetItem(part, PyTuple_GET_ITEM(objectives_.ptr(), j));
      if (!item || !read_number(item, values[j])) return false;
    }
    return true;
  }

  bool read_part(PyObject* part, MutableRow values) const {
    if (!is_sequence(part)) {
      if (values.empty()) return part == Py_None;
      return values.size() == 1 ? read_number(part, values[0]) : read_vector(part, values);
    }
    const std::span<PyObject*> items = items_of(part);
    if (items.size() != values.size()) return false;
    for (std::size_t j = 0; j < items.size(); ++j) {
      if (!read_number(items[j], values[j])) return false;
    }
    return true;
  }

  // A bool is no number here: as a constraint, it is an error.
  bool read_number(PyObject* item, double& value) const {
    if (PyFloat_CheckExact(item) || Py_TYPE(item) == scalar_types_[0]) {
      value = PyFloat_AS_DOUBLE(item);
      return true;
    }
    if (!PyLong_CheckExact(item) && std::ranges::count(scalar_types_, Py_TYPE(item)) == 0)
      return read_vector(item, {&value, 1});
    value = PyFloat_AsDouble(item);
    if (value != -1 || !PyErr_Occurred()) return true;
    PyErr_Clear();
    return false;
  }

  // values[column] is sign * (output[name] - bound).
  struct LimitColumn {
    PyObject* name;  // limits_ owns it
    std::size_t column;
    double sign, bound;
  };

  py::tuple objectives_, kept_, limits_;
  std::vector<LimitColumn> columns_;
  std::size_t n_obj_, n_ieq_, n_eq_;
  std::vector<PyTypeObject*> scalar_types_;
  py::dtype float64_ = py::dtype::of<double>(), float32_ = py::dtype::of<float>();
};

}  // namespace manyfront::bindings
