// A user's Python function of one design, called row by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "designs.hpp"
#include "outputs.hpp"
#include "watch.hpp"

namespace manyfront::bindings {

/// Whether an evaluation gave finite objectives, and no NaN in a constraint.
inline bool has_succeeded(Row F, double cv) {
  return !std::isnan(cv) && std::ranges::all_of(F, [](double f) { return std::isfinite(f); });
}

/// It needs the GIL. The values of a design are a row of F, G, H and cv.
class Function {
 public:
  /// `read_carefully(output)` gives F, G and H as one vector, and the kept outputs, where the quick
  /// reading does not. `reason_for(error)` gives the text under which an exception counts as a
  /// failed evaluation, or None if it ends the run.
  Function(py::object func, const py::object& form, const py::object& outputs, Row tolerances,
           py::object read_carefully, py::object reason_for)
      : func_(std::move(func)),
        read_carefully_(std::move(read_carefully)),
        reason_for_(std::move(reason_for)),
        make_design_(form),
        reader_(outputs),
        tolerances_(to_vector(tolerances)) {}

  /// Sets the values of the leading designs, until the watch or an exception stops it, and returns
  /// their number.
  std::size_t call(MatrixView designs, MutableMatrixView values, Watch& watch) {
    require(values.rows == designs.rows && values.cols == reader_.width() + 1, "wrong size");
    for (std::size_t i = 0; i < designs.rows; ++i, ++n_calls_) {
      if (!watch.goes_on() || !call_once(designs.row(i), values.row(i), watch)) return i;
    }
    return designs.rows;
  }

  /// What the calls since the last take() have given besides their values: the kept outputs of each
  /// or None, the reasons of failures by the number of the call, and the exception that ended them.
  py::tuple take() {
    n_calls_ = 0;
    return py::make_tuple(std::exchange(kept_, py::list()), std::exchange(reasons_, py::dict()),
                          std::exchange(error_, py::none()));
  }

 private:
  bool call_once(Row x, MutableRow values, Watch& watch) {
    const bool allowed = std::exchange(watch.allows_interrupt, true);
    py::object kept = py::none();
    try {
      compute(x, values.first(reader_.width()), kept);
    } catch (py::error_already_set& raised) {
      note_exception(raised);
      std::ranges::fill(values, std::nan(""));
    }
    watch.allows_interrupt = allowed;
    if (!error_.is_none()) return false;
    values.back() = violation(reader_.G(Row(values)), reader_.H(Row(values)), tolerances_);
    if (reader_.keeps_outputs()) kept_.append(kept);
    watch.note_evaluation(has_succeeded(reader_.F(Row(values)), values.back()));
    return true;
  }

  void compute(Row x, MutableRow numbers, py::object& kept) const {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();  // compiled functions never look
    const py::object output = called(func_, make_design_(x));
    if (reader_.read(output.ptr(), numbers, kept)) return;
    const py::tuple parts = called(read_carefully_, output);
    require(reader_.read_vector(parts[0].ptr(), numbers), "the careful reading gave no vector");
    kept = parts[1];
  }

  void note_exception(const py::error_already_set& raised) {
    try {
      const py::object reason = called(reason_for_, with_traceback(raised));
      if (reason.is_none()) {
        error_ = raised.value();
      } else {
        reasons_[py::int_(n_calls_)] = reason;
      }
    } catch (py::error_already_set& interrupt) {
      error_ = with_traceback(interrupt);
    }
  }

  static py::object with_traceback(const py::error_already_set& raised) {
    if (raised.trace()) PyException_SetTraceback(raised.value().ptr(), raised.trace().ptr());
    return raised.value();
  }

  py::object func_, read_carefully_, reason_for_;
  DesignMaker make_design_;
  QuickReader reader_;
  std::vector<double> tolerances_;
  std::size_t n_calls_ = 0;
  py::list kept_;
  py::dict reasons_;
  py::object error_ = py::none();
};

}  // namespace manyfront::bindings
