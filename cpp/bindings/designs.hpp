// A row of numbers as the argument of a user's function.
#pragma once

#include <cmath>
#include <vector>

#include "arrays.hpp"
#include "manyfront/encoding.hpp"

namespace manyfront::bindings {

inline py::object owned(PyObject* made) {
  if (!made) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

inline py::object called(const py::object& function, const py::handle& argument) {
  return owned(
      take_gil_or_sleep([&] { return PyObject_CallOneArg(function.ptr(), argument.ptr()); }));
}

inline std::vector<Condition> conditions_of(const py::handle& listed) {
  std::vector<Condition> conditions;
  using Fields = std::tuple<std::size_t, std::size_t, std::size_t, std::vector<double>>;
  for (const auto& [variable, parent, column, values] : listed.cast<std::vector<Fields>>())
    conditions.push_back({variable, parent, column, values});
  return conditions;
}

/// Each design is a new object, which the function may change or keep.
class DesignMaker {
 public:
  /// `form` is None for a vector of floats, a kind for the bare value of one variable, or a pair of
  /// a dict from names to kinds and a list of conditions. A kind is `float`, `int`, or a tuple of
  /// choices. For several columns, it is a list of such a kind and their number, and gives an
  /// array, or a list of the choices.
  explicit DesignMaker(const py::object& form) : form_(form) {
    if (PyTuple_Check(form.ptr()) && PyDict_Check(PyTuple_GetItem(form.ptr(), 0))) {
      form_ = form[py::int_(0)];
      conditions_ = conditions_of(form[py::int_(1)]);
      for (const auto [name, kind] : py::dict(form_)) add(name.ptr(), kind);
    } else if (!form.is_none()) {
      add(nullptr, form);
    }
  }

  /// The number of columns, or 0 for a vector.
  std::size_t size() const { return size_; }

  py::object operator()(Row x) const {
    if (fields_.empty()) return as_array<double>(x, float64_);
    return fields_[0].name ? as_dict(x) : value_of(fields_[0], x);
  }

 private:
  struct Field {
    PyObject *name, *kind;     // form_ owns them
    std::size_t first, count;  // a count of 0 stands for a single value
  };

  void add(PyObject* name, py::handle kind) {
    const bool is_several = PyList_Check(kind.ptr());
    const std::size_t count = is_several ? kind[py::int_(1)].cast<std::size_t>() : 0;
    fields_.push_back(
        {name, is_several ? PyList_GetItem(kind.ptr(), 0) : kind.ptr(), size_, count});
    size_ += is_several ? count : 1;
  }

  // The constructors of py::array take twice as long, since they put the shape on the heap.
  template <class Number>
  static py::object as_array(Row x, const py::dtype& type) {
    const auto& numpy = py::detail::npy_api::get();
    const auto size = static_cast<Py_intptr_t>(x.size());
    py::object array = owned(numpy.PyArray_NewFromDescr_(numpy.PyArray_Type_, type.inc_ref().ptr(),
                                                         1, &size, nullptr, nullptr, 0, nullptr));
    auto* const out = reinterpret_cast<Number*>(py::detail::array_proxy(array.ptr())->data);
    for (std::size_t j = 0; j < x.size(); ++j) out[j] = static_cast<Number>(x[j]);
    return array;
  }

  // A copy of a dict already has its keys in place.
  py::object as_dict(Row x) const {
    py::object design = owned(PyDict_Copy(form_.ptr()));
    for (const Field& field : fields_) {
      if (PyDict_SetItem(design.ptr(), field.name, value_of(field, x).ptr()) != 0)
        throw py::error_already_set();
    }
    if (conditions_.empty()) return design;
    const std::vector<char> inactive = find_inactive(conditions_, fields_.size(), x);
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      if (inactive[k] && PyDict_DelItem(design.ptr(), fields_[k].name) != 0)
        throw py::error_already_set();
    }
    return design;
  }

  py::object value_of(const Field& field, Row x) const {
    if (field.count == 0) return owned(scalar_of(field.kind, x[field.first]));
    const Row values = x.subspan(field.first, field.count);
    if (is_float(field.kind)) return as_array<double>(values, float64_);
    if (!PyTuple_Check(field.kind)) return as_array<std::int64_t>(values, int64_);
    py::list items(values.size());
    for (std::size_t j = 0; j < values.size(); ++j)
      items[j] = owned(scalar_of(field.kind, values[j]));
    return py::object(std::move(items));
  }

  static bool is_float(PyObject* kind) {
    return kind == reinterpret_cast<PyObject*>(&PyFloat_Type);
  }

  static PyObject* scalar_of(PyObject* kind, double number) {
    if (is_float(kind)) return PyFloat_FromDouble(number);
    if (!PyTuple_Check(kind)) return PyLong_FromDouble(std::nearbyint(number));
    return Py_XNewRef(PyTuple_GetItem(kind, static_cast<Py_ssize_t>(std::nearbyint(number))));
  }

  py::object form_;
  std::vector<Field> fields_;
  std::vector<Condition> conditions_;
  std::size_t size_ = 0;
  py::dtype float64_ = py::dtype::of<double>(), int64_ = py::dtype::of<std::int64_t>();
};

}  // namespace manyfront::bindings
